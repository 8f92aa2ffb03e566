"""Choosing the point at which a row of a sentence alignment is split."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QWidget

from annotator.base.i18n import _
from annotator.project.editor.reshaping import like_cut, pauses
from annotator.script.units import cut
from annotator.ui.common.theme import colours, text_font
from annotator.ui.common.widgets import Dialog, label


class _Text(QPlainTextEdit):
    """It cannot be changed, and all before its caret is shaded."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(text)
        self.text, self.units = text, cut(text)
        self.setAccessibleName(name)
        self.setFont(text_font(20))
        self.setTabChangesFocus(True)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByKeyboard | Qt.TextInteractionFlag.TextSelectableByMouse
        )
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, False)
        self.cursorPositionChanged.connect(self._shade)

    @property
    def offset(self) -> int:
        return len(self.text.encode("utf-16-le")[: 2 * self.textCursor().position()].decode("utf-16-le"))

    def put_before(self, unit: int) -> None:
        before, caret = self.text[: self.units[unit].start] if unit < len(self.units) else self.text, self.textCursor()
        caret.setPosition(len(before.encode("utf-16-le")) // 2)
        self.setTextCursor(caret)

    def _shade(self) -> None:
        shaded, caret = QTextEdit.ExtraSelection(), self.textCursor()
        caret.clearSelection()
        caret.movePosition(QTextCursor.MoveOperation.Start, QTextCursor.MoveMode.KeepAnchor)
        shaded.cursor = caret
        shaded.format.setBackground(colours().cursor)
        self.setExtraSelections([shaded])


class CutDialog(Dialog):
    def __init__(self, parent: QWidget, sides: dict[str, Sequence[str]], done: Callable[[int, int], object]) -> None:
        super().__init__(parent, _("Split at a point"), _("Split"), (820, 340))
        self._done = done
        self.first, self.second = (_Text(name, " ".join(sentences)) for name, sentences in sides.items())
        self.body.addWidget(label(_("What is shaded stays in this row. Arrows move the point, and Tab changes sides.")))
        self.body.addWidget(self.first)
        self.body.addWidget(self.second)
        self.first.cursorPositionChanged.connect(self._follow)
        leading = self.first if self.first.units else self.second
        units = leading.units
        leading.put_before(
            min(range(1, len(units)), key=lambda at: (not pauses(units, at), abs(2 * at - len(units))), default=0)
        )
        leading.setFocus()

    def _follow(self) -> None:
        own, other, offset = self.first.units, self.second.units, self.first.offset
        at = sum(unit.start < offset for unit in own)
        self.second.put_before(len(other) if at == len(own) else like_cut(own, at, other) if at else 0)

    def submit(self) -> None:
        self._done(self.first.offset, self.second.offset)
        self.accept()
