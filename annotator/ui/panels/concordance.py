"""The word at the cursor, or what was searched for, throughout the project."""

from PySide6.QtCore import Qt

from annotator.base.i18n import _
from annotator.project.concordance import Place
from annotator.project.reader import Query
from annotator.ui.common.theme import colours
from annotator.ui.common.widgets import KeepEnd, RowTable
from annotator.ui.editor.controller import Editor
from annotator.ui.panels.base import Panel


def kwic_table(name: str) -> RowTable:
    """Pair number, left context, match, right context."""
    table = RowTable(name, (1, 3))
    table.rows.right = (1,)
    table.rows.style = lambda _row, column, role: (
        {0: colours().faint, 2: colours().accent}.get(column) if role == Qt.ItemDataRole.ForegroundRole else None
    )
    table.setItemDelegateForColumn(1, KeepEnd(table))
    return table


class Concordance(Panel):
    """Of the search if there is one, else of the word at the cursor."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.table, self._lines, self._query = kwic_table(_("Concordance")), list[Place](), Query()
        self.table.horizontalHeader().hide()
        self.table.activated.connect(lambda index: self.desk.go_to(self._lines[index.row()].number))
        self.body.addWidget(self.table)
        self.desk.written.connect(lambda: setattr(self, "_query", Query()))

    def refresh(self) -> None:
        if (query := self.desk.query if self.desk.query.text else Query(*self.word())) != self._query:
            self._query = query
            self.desk.finder.read("concordance", lambda reader: reader.concordance(query, 100), self._show)

    def _show(self, lines: list[Place]) -> None:
        self._lines = lines
        self.table.fill([""] * 4, [(line.number, line.left, line.found, line.right) for line in lines])
