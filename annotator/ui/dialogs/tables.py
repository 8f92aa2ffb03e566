"""Lists about the project, with a filter, a jump to the examples, and export."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.base.i18n import _
from annotator.project.exchange.exporting import export_table
from annotator.project.jobs import on_project, report_progress
from annotator.project.reader import Query
from annotator.project.reports import learnt, new_words, tables
from annotator.project.reports.tables import Table
from annotator.ui.common.fields import Field
from annotator.ui.common.widgets import RowTable, combo, label, row
from annotator.ui.dialogs.base import DeskDialog
from annotator.ui.state.desk import Desk


class TableDialog(DeskDialog):
    """`names` are reports to choose among. With `live`, it follows the work in the window."""

    def __init__(
        self,
        parent: QWidget,
        desk: Desk,
        title: str,
        names: Mapping[str, str],
        show_query: Callable[[Query], None],
        live: bool = False,
    ) -> None:
        super().__init__(parent, desk, title, size=(860, 560))
        self.report, self._shown, self._show_query = Table([], []), list[int](), show_query
        self.choice, self.filter, self.table, self.note = (
            combo(title, names),
            Field(_("Filter")),
            RowTable(title),
            label(faint=True),
        )
        self.filter.setPlaceholderText(_("Filter"))
        self.filter.textChanged.connect(self._fill)
        self.choice.activated.connect(self.load)
        self.table.activated.connect(self.show_examples)
        self.body.addLayout(row(self.choice, self.filter))
        self.choice.setVisible(len(names) > 1)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.note)
        self.examples = self.add_button(_("Show the examples"), self.show_examples)
        self.add_button(_("Export…"), self._export)
        if live:
            later = QTimer(self, singleShot=True, interval=600)
            later.timeout.connect(self.load)
            desk.written.connect(later.start)
        if names:
            self.load()

    def load(self) -> None:
        self.run(on_project(tables.make, self.choice.currentData(), progress=report_progress), done=self.take)

    def take(self, report: Table) -> None:
        self.report = report
        self.note.setText(report.note if report.rows else _("Nothing to list yet."))
        self.examples.setVisible(bool(report.examples))
        self._fill()

    def _fill(self) -> None:
        text, at = self.filter.text().casefold(), self.table.current()
        self._shown = [
            number
            for number, cells in enumerate(self.report.rows)
            if not text or any(text in str(cell).casefold() for cell in cells)
        ]
        self.table.fill(self.report.headers, [self.report.rows[number] for number in self._shown])
        self.table.selectRow(at or 0)

    def current(self) -> int | None:
        return None if (at := self.table.current()) is None else self._shown[at]

    def show_examples(self) -> None:
        if (at := self.current()) is not None and self.report.examples:
            self._show_query(self.report.examples[at])

    def _export(self) -> None:
        if chosen := QFileDialog.getSaveFileName(
            self, _("Export"), str(self.desk.path.with_name(f"{self.windowTitle()}.csv"))
        )[0]:
            self.run(
                on_project(export_table, Path(chosen), self.report.cells()),
                done=lambda kept: self.note.setText(kept or chosen),
            )


class LearntDialog(TableDialog):
    def __init__(self, parent: QWidget, desk: Desk, show_query: Callable[[Query], None]) -> None:
        self._learnt: list[learnt.Learnt] = []
        super().__init__(parent, desk, _("What it has learnt"), {"learnt": ""}, show_query, live=True)
        self.add_button(_("Switch on or off"), self.switch)

    def load(self) -> None:
        self.run(on_project(learnt.corrections), done=self._listed)

    def _listed(self, found: list[learnt.Learnt]) -> None:
        self._learnt = found
        self.take(tables.corrections_table(found))

    def switch(self) -> None:
        if (at := self.current()) is not None:
            self.run(
                on_project(learnt.switch, self._learnt[at], not self._learnt[at].active),
                done=lambda _result: self.desk.changed(),
            )
            self.load()


class NewWordsDialog(TableDialog):
    def __init__(self, parent: QWidget, desk: Desk, show_query: Callable[[Query], None]) -> None:
        self._words: list[new_words.NewWord] = []
        super().__init__(parent, desk, _("New words"), {"new-words": ""}, show_query)
        self.add_button(_("Add to the word list (Space)"), self.add)
        QShortcut(QKeySequence("Space"), self.table, self.add, context=Qt.ShortcutContext.WidgetShortcut)
        self.table.setFocus()

    def load(self) -> None:
        self.run(on_project(new_words.new_words, progress=report_progress), done=self._listed)

    def _listed(self, found: list[new_words.NewWord]) -> None:
        self._words = found
        self.take(tables.new_words_table(found))

    def add(self) -> None:
        if (at := self.current()) is not None:
            word = self._words[at]

            def added(_result: None) -> None:
                self._listed([each for each in self._words if each != word])
                self.desk.changed()

            self.run(on_project(new_words.add_to_word_list, word), done=added)
