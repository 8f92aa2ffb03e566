"""What most panels share."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from annotator.corpus.layers import Layer, Side
from annotator.ui.editor.controller import Editor


class Panel(QWidget):
    """Refreshes shortly after the cursor moves, and only while it can be seen."""

    def __init__(self, editor: Editor, delay: int = 150) -> None:
        super().__init__()
        self.editor, self.desk, self.body = editor, editor.desk, QVBoxLayout(self)
        self.body.setContentsMargins(6, 6, 6, 6)
        self._timer = QTimer(self, singleShot=True, interval=delay)
        self._timer.timeout.connect(lambda: self.refresh() if self.isVisible() else None)
        editor.canvas.cursor_moved.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def refresh(self) -> None:
        raise NotImplementedError

    def word(self) -> tuple[str, str]:
        """The word at the cursor, and where to search for it."""
        if not (here := self.editor.here()):
            return "", "any"
        view, cell, word = here
        if cell.proposal and cell.row.layer in (Layer.HAKKA_MAPPING, Layer.GLOSSES):
            return cell.proposal.value, "hakka" if cell.row.layer is Layer.HAKKA_MAPPING else "mandarin"
        return view.pair.typed(
            cell.row.side, word
        ), "reading" if cell.row.side is Side.ROMANIZATION else cell.row.side.value
