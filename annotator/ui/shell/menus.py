"""The menu bar and the editor's context menu, made from the commands."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from annotator.base.i18n import _
from annotator.ui.common.keymap import Command, Keymap

_ROLES = {
    "quit": QAction.MenuRole.QuitRole,
    "about": QAction.MenuRole.AboutRole,
    "settings": QAction.MenuRole.PreferencesRole,
}
_SEPARATED = """import resources back-up close type accept second-sandhi add-word next-pair left translate flag add-pair
    zoom-in progress propose-all agreement""".split()
_IN_CONTEXT = """type texts split-word split-phrase link delete reopen accept reject word-left word-right skip add-word
    everywhere translate give-up""".split()


class Menus:
    def __init__(self, window: QMainWindow, keymap: Keymap, run: Callable[[Command], None]) -> None:
        self._window, self._keymap, self.context = window, keymap, QMenu(window)
        self.actions: dict[str, QAction] = {}
        menus: dict[tuple[str, str], QMenu] = {}
        for command in keymap.commands:
            action = self.actions[command.name] = QAction(window)
            action.setMenuRole(_ROLES.get(command.name, QAction.MenuRole.NoRole))  # where macOS puts it
            action.setCheckable(command.checked is not None)
            action.triggered.connect(partial(lambda command, *_checked: run(command), command))
            if (command.menu, "") not in menus:
                menus[command.menu, ""] = window.menuBar().addMenu(_(command.menu))
                menus[command.menu, ""].aboutToShow.connect(self._tick)
            if command.name in _SEPARATED:
                menus[command.menu, ""].addSeparator()
            if (command.menu, command.submenu) not in menus:
                menus[command.menu, command.submenu] = menus[command.menu, ""].addMenu(_(command.submenu))
                if command.name.startswith("mark-"):
                    self.context.addMenu(menus[command.menu, command.submenu])
            menus[command.menu, command.submenu].addAction(action)
            if command.name in _IN_CONTEXT:
                self.context.addAction(action)
        keymap.changed.connect(self._bind)
        self._bind()

    def _bind(self) -> None:
        for command in self._keymap.commands:
            action, key = self.actions[command.name], self._keymap.key(command)
            # A menu only shows a canvas key. As a real shortcut it would be taken from text fields.
            shown_only = command.on_canvas or len(key) == 1
            action.setText(
                (command.label + (f"\t{self._keymap.shown(command)}" if shown_only else "")).replace("&", "&&")
            )
            also = [QKeySequence("Ctrl+Y")] if command.name == "redo" and not self._keymap.for_key("Ctrl+Y") else []
            action.setShortcuts([] if shown_only else [QKeySequence(key), *also])

    def _tick(self) -> None:
        for command in self._keymap.commands:
            if command.checked:
                self.actions[command.name].setChecked(command.checked(self._window))

    def enable(self, has_project: bool) -> None:
        for command in self._keymap.commands:
            self.actions[command.name].setEnabled(has_project or not command.needs_project)
