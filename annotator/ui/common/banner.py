"""A line of advice above the list."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from annotator.ui.common.widgets import button, label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text, self.buttons, self._row = label(), list[QPushButton](), QHBoxLayout(self)
        self.setStyleSheet("Banner { background: palette(highlight); border-radius: 5px }")
        self._row.setContentsMargins(10, 3, 4, 3)
        self._row.addWidget(self.text, 1)
        self.hide()

    def say(self, text: str, actions: Mapping[str, Callable[[], object]]) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [button(title, action) for title, action in actions.items()]
        for each in self.buttons:
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._row.addWidget(each)
        self.text.setText(text)
        self.show()
