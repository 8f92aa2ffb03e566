"""Exporting pairs."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QFormLayout, QWidget
from shiboken6 import isValid

from annotator.base.i18n import N_, _
from annotator.base.preferences import prefer, preferences
from annotator.formats.writing import FORMATS
from annotator.project.exchange import exporting
from annotator.project.jobs import on_project, report_progress
from annotator.project.reader import Query
from annotator.script.spelling import Script
from annotator.ui.common.widgets import combo, label, tell
from annotator.ui.dialogs.base import DeskDialog
from annotator.ui.state.desk import Desk

SCRIPT_NAMES = {
    Script.TAILO: N_("Tâi-lô"),
    Script.TAILO_NUMBERS: N_("Tâi-lô with tone numbers"),
    Script.POJ: N_("POJ"),
    Script.POJ_NUMBERS: N_("POJ with tone numbers"),
    Script.TLPA: N_("TLPA"),
    Script.BOPOMOFO: N_("Bopomofo"),
    Script.TONGYONG: N_("Tongyong"),
    Script.IPA: N_("IPA"),
}


class ExportDialog(DeskDialog):
    def __init__(self, parent: QWidget, desk: Desk, script: Script) -> None:
        super().__init__(parent, desk, _("Export"), _("Export…"))
        self.format = combo(
            _("Format"), {name: each.title for name, each in FORMATS.items()}, preferences().get("export")
        )
        self.scope = combo(
            _("Pairs"),
            {"all": N_("All pairs"), "listed": N_("Those now in the list")},
            "all" if desk.query == Query() else "listed",
        )
        self.content, self.script = (
            combo(_("Content"), exporting.CONTENTS),
            combo(_("Readings in"), SCRIPT_NAMES, script),
        )
        self.format.setMaxVisibleItems(len(FORMATS))
        self.body.addLayout(form := QFormLayout())
        for box in (self.format, self.scope, self.content, self.script):
            form.addRow(box.accessibleName(), box)
        self.unchecked, self.leave_out = label(" "), QCheckBox(_("Leave out the pairs that nobody has checked"))
        self.body.addWidget(self.unchecked)
        self.body.addWidget(self.leave_out)
        self.scope.currentIndexChanged.connect(self._count)
        self.content.currentIndexChanged.connect(self._chosen)
        self._count()
        self.format.currentIndexChanged.connect(self._chosen)
        self.format.setFocus()
        self._chosen()

    def _query(self) -> Query:
        return self.desk.query if self.scope.currentData() == "listed" else Query()

    def _count(self) -> None:
        query = self._query()
        self.desk.finder.read("unchecked", lambda reader: reader.count_unchecked(query), self._counted)

    def _counted(self, counts: tuple[int, int]) -> None:
        if isValid(self):
            message = _("Nobody has checked {count:,} of these {total:,} pairs.")
            if not counts[0]:
                message = _("All {total:,} pairs have been checked.")
            self.unchecked.setText(message.format(count=counts[0], total=counts[1]))
            self.leave_out.setVisible(bool(counts[0]))

    def _chosen(self) -> None:
        if self.content.currentData() == "confirmed":  # which leaves them out anyway
            self.leave_out.setChecked(True)
        self.leave_out.setEnabled(self.content.currentData() != "confirmed")
        self.script.setEnabled(FORMATS[self.format.currentData()].spells)

    def submit(self) -> None:
        name = self.format.currentData()
        suffix = FORMATS[name].suffix
        offered = self.desk.path.with_name(f"{self.desk.path.stem}-export{suffix}")
        if chosen := QFileDialog.getSaveFileName(
            self, _("Export"), str(offered), f"{self.format.currentText()} (*{suffix})"
        )[0]:
            if not Path(chosen).suffix and not Path(chosen + suffix).exists():  # some systems' dialogs add none
                chosen += suffix
            prefer(export=name)
            query = replace(self._query(), checked=self.leave_out.isChecked())
            self.run(
                on_project(
                    exporting.export,
                    Path(chosen),
                    name,
                    query,
                    self.content.currentData(),
                    self.desk.groups,
                    Script(self.script.currentData()),
                    progress=report_progress,
                ),
                done=self._written,
            )

    def _written(self, written: exporting.Written) -> None:
        self.desk.said.emit(exporting.summary(written))
        if written.left_out or written.with_proposals or written.disputed or written.kept:
            tell(self.parentWidget(), exporting.summary(written))
        self.accept()
