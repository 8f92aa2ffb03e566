"""The list of pairs."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from annotator.base.i18n import _
from annotator.ui.common.widgets import plain_table
from annotator.ui.state.pair_model import SIDES, PairModel


class PairList(QTableView):
    picked = Signal(int)

    def __init__(self, model: PairModel) -> None:
        super().__init__()
        self._model, self._following = model, False
        self.setModel(model)
        self.set_zoom(1.0)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys stay with the editor, which has its own for moving
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        self.setColumnWidth(0, 96)
        model.sides_seen.connect(self._show_sides, Qt.ConnectionType.QueuedConnection)
        model.headerDataChanged.connect(lambda: self.viewport().update())
        self.pressed.connect(lambda index: self.picked.emit(index.row()))
        self._show_sides()

    def set_zoom(self, zoom: float) -> None:
        plain_table(self, _("Sentence pairs"), 16 * zoom)

    def _show_sides(self) -> None:
        for column, side in enumerate(SIDES, start=1):
            self.setColumnHidden(column, side not in (self._model.sides or SIDES[:2]))

    def follow(self, at: int) -> None:
        """Select a row, keeping the next in sight."""
        if at < 0:
            self.clearSelection()
            return
        self.setCurrentIndex(self._model.index(at, 0))
        for each in (min(at + 2, len(self._model.numbers) - 1), at):
            self.scrollTo(self._model.index(each, 0))
