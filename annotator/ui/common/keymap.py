"""Commands as data, and which key runs which.

One declaration drives the keys, the menus, the palette and the sheet of keys.
"""

import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QKeyCombination, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence

from annotator.base.i18n import _
from annotator.base.preferences import prefer, preferences


class Command(NamedTuple):
    name: str  # under which a rebound key is remembered
    menu: str
    title: str
    key: str
    run: Callable[[Any], object]  # given the editor if `on_canvas`, else the window
    on_canvas: bool = False  # its key works only there, so it can be a single letter
    needs_project: bool = True
    detail: str = ""  # follows the title, untranslated
    submenu: str = ""
    checked: Callable[[Any], bool] | None = None

    @property
    def label(self) -> str:
        return f"{_(self.title)} {self.detail}".strip()


def _plain(key: str) -> str:
    """Whether a symbol takes Shift depends on the keyboard, and the two Enter keys are one."""
    symbol = key.startswith("Shift+") and len(key) == 7 and not key[-1].isalpha()
    return key[-1] if symbol else key.replace("Enter", "Return").replace("Backtab", "Tab")


def key_of(event: QKeyEvent) -> str:
    modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    text = unicodedata.normalize("NFKC", event.text())  # a Chinese keyboard may send full-width forms
    if (
        len(text) == 1
        and "!" <= text <= "~"
        and (text != event.text() or not text.isalpha())
        and not modifiers & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier)
    ):
        return text.upper()
    if text == " " and not modifiers:
        return "Space"
    key = {Qt.Key.Key_Dead_Circumflex: Qt.Key.Key_AsciiCircum, Qt.Key.Key_Dead_Tilde: Qt.Key.Key_AsciiTilde}.get(
        Qt.Key(event.key()), Qt.Key(event.key())
    )
    return _plain(QKeySequence(QKeyCombination(modifiers, key)).toString())


class Keymap(QObject):
    changed = Signal()

    def __init__(self, commands: Sequence[Command], parent: QObject) -> None:
        super().__init__(parent)
        self.commands, self._own = commands, dict[str, str](preferences().get("keys", {}))

    def key(self, command: Command) -> str:
        return str(self._own.get(command.name, command.key))

    def shown(self, command: Command) -> str:
        return (
            QKeySequence(self.key(command)).toString(QKeySequence.SequenceFormat.NativeText).replace("Return", "Enter")
        )

    def named(self, name: str) -> Command:
        return next(command for command in self.commands if command.name == name)

    def for_key(self, key: str) -> Command | None:
        return next((command for command in self.commands if key and self.key(command) == key), None)

    def rebind(self, command: Command, key: str) -> Command | None:
        """Gives the command that lost the key, if one did."""
        robbed = self.for_key(key := _plain(key))
        self._save(self._own | ({robbed.name: ""} if robbed else {}) | {command.name: key})
        return robbed if robbed is not command else None

    def reset(self) -> None:
        self._save({})

    def _save(self, keys: dict[str, str]) -> None:
        self._own = keys
        prefer(keys=keys)
        self.changed.emit()
