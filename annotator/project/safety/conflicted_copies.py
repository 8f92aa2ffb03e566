"""Noticing a sync client's conflicted copy beside a project.

Each client names it differently, but all keep the start of the name, and the copy has the project's own identity.
"""

from contextlib import closing, suppress
from pathlib import Path

from annotator.base.errors import AnnotatorError, Progress, no_progress
from annotator.project.team.merging import has_news
from annotator.store.store import Store


def copies_beside(path: Path) -> list[Path]:
    try:
        named_alike = [
            other
            for other in sorted(path.absolute().parent.iterdir())
            if other.name.startswith(path.stem)
            and other.suffix == path.suffix
            and other.is_file()
            and not other.samefile(path)
        ]
    except OSError:
        return []
    own = Store.identity(path) if named_alike else ""
    return [other for other in named_alike if own and Store.identity(other) == own]


def conflicted_copies(path: Path, progress: Progress = no_progress) -> list[Path]:
    """Those that hold work which the project lacks."""
    found = []
    for copy in copies_beside(path):
        with (
            suppress(AnnotatorError),  # such as one that is still arriving
            closing(Store(path, read_only=True)) as store,
            closing(Store.visit(copy)) as other,
        ):
            if has_news(store, other, progress):
                found.append(copy)
    return found
