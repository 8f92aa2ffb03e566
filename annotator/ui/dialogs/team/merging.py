"""Showing what packets would bring, and merging them."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.base.i18n import _
from annotator.project.jobs import on_project, report_progress
from annotator.project.team import merging
from annotator.ui.common.widgets import RowTable, label, tell
from annotator.ui.dialogs.base import DeskDialog
from annotator.ui.state.desk import Desk


class MergeDialog(DeskDialog):
    def __init__(self, parent: QWidget, desk: Desk, paths: Sequence[Path]) -> None:
        super().__init__(parent, desk, _("Merge"), _("Merge"), (900, 320))
        self._paths, self.table, self.forecast = paths, RowTable(_("What will arrive"), (0,)), label()
        self.body.addWidget(self.forecast)
        self.body.addWidget(self.table, 1)
        advice = _("Where two people decided differently, both versions are kept. Undo takes the whole merge back.")
        self.body.addWidget(label(advice, faint=True))
        self.run(on_project(merging.preview, paths, progress=report_progress), done=self._show)

    def _show(self, found: merging.Merged) -> None:
        header, *rows = found.table()
        self.table.fill(list(map(str, header)), rows)
        self.forecast.setText(found.forecast)

    def submit(self) -> None:
        self.run(on_project(merging.merge, self._paths, progress=report_progress), done=self._merged)

    def _merged(self, merged: merging.Merged) -> None:
        parent = self.parentWidget()
        self.finish(listing=True)
        tell(parent, merged.summary, [_("Team › Adjudicate settles them.")] if merged.disputed else [])
