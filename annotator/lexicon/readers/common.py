"""What several readers share."""

import csv
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.base.paths import bundled


def columns(path: Path, *names: str) -> Iterator[list[str]]:
    """The named columns of a publisher's UTF-8 CSV file, row by row. A name may list its spellings, parted by |.

    A name that ends in | may be missing, and its cells are then empty.
    """
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="")
        headers = []
        for name in names:
            found = [header for header in name.split("|") if header in (reader.fieldnames or ())]
            if not found and not name.endswith("|"):
                raise AnnotatorError(_("{file} has no column “{name}”").format(file=path.name, name=name))
            headers.append(found[0] if found else "")
        for row in reader:
            yield [row.get(header, "").strip() for header in headers]


def package_file(package: str, relative: str) -> Path:
    """A data file of a dependency, found without running the dependency's slow import."""
    spec = find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise AnnotatorError(_("The package {package} is missing; reinstall the program").format(package=package))
    return Path(next(iter(spec.submodule_search_locations))) / relative


def starter(name: str) -> list[list[str]]:
    lines = (bundled("resources") / "starter" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]
