"""Checking that every engine and the store work on this machine."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.base.paths import bundled
from annotator.corpus.layers import TEXT
from annotator.corpus.pair import Status
from annotator.corpus.record import LISTED_LAYERS
from annotator.formats.reading import Options
from annotator.project.editor.session import EditorSession
from annotator.project.editor.view import GROUPS
from annotator.project.exchange.exporting import export
from annotator.project.exchange.importing import import_files
from annotator.project.project import Project
from annotator.project.resources import installing


def sample_corpus() -> Path:
    return bundled("corpora") / "sample.tsv"


def check_engines(folder: Path) -> Iterator[str]:
    """Yields a line for each check that passes, and raises at the first that does not.

    Leaves doctor.sqlite in `folder`.
    """
    with Project(folder / "doctor.sqlite", create=True) as project:
        project.suite()
        yield _("Models are built. Resources: {names}").format(names=", ".join(installing.installed()) or _("none"))
        yield _("Imported {count:,} pairs.").format(count=import_files(project, [sample_corpus()], Options()).pairs)
        editor = EditorSession(project)
        view = editor.view(1, GROUPS)
        reply = project.propose(
            {"mandarin": "我要吃飯。", "text": "我欲食飯。"},
            ["taiwanese", "hakka", *LISTED_LAYERS, "proofread", "language"],
        )
        if lacking := [*view.failed, *(name for name, value in reply.items() if not value and name != "second_sandhi")]:
            raise AnnotatorError(_("No proposal could be made for {layers}").format(layers=", ".join(lacking)))
        yield _("Every engine proposes.")
        editor.confirm_shown(1, GROUPS)
    with Project(folder / "doctor.sqlite") as project, tempfile.TemporaryDirectory() as scratch:
        stored = project.store.pairs.get(1)
        if (
            stored.status is not Status.CONFIRMED
            or TEXT not in stored.confirmed
            or not export(project, Path(scratch) / "doctor.xlsx").pairs
        ):
            raise AnnotatorError(_("A confirmed pair was not stored"))
        yield _("A pair was confirmed, stored and exported.")
