"""The command palette, the sheet of keys, and About."""

from collections.abc import Callable
from importlib.metadata import version

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QKeySequenceEdit, QLineEdit, QPlainTextEdit, QWidget

from annotator.base.i18n import _
from annotator.base.licences import licence_notices
from annotator.ui.common.keymap import Command, Keymap
from annotator.ui.common.widgets import NAME, Dialog, RowTable, label, row


class CommandDialog(Dialog):
    def __init__(self, parent: QWidget, keymap: Keymap, title: str, action: str, size: tuple[int, int]) -> None:
        super().__init__(parent, title, action, size)
        self.keymap, self.listed, self.filter, self.table = keymap, list[Command](), QLineEdit(), RowTable(title, (1,))
        self.filter.setAccessibleName(_("Filter"))
        self.filter.setPlaceholderText(_("Type to find a command"))
        self.filter.textChanged.connect(self.fill)
        self.filter.installEventFilter(self)
        self.table.setFont(self.font())
        self.body.addWidget(self.filter)
        self.body.addWidget(self.table, 1)
        self.filter.setFocus()
        self.fill()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in (
            Qt.Key.Key_Up,
            Qt.Key.Key_Down,
            Qt.Key.Key_PageUp,
            Qt.Key.Key_PageDown,
        ):
            return QApplication.sendEvent(self.table, event)
        return False

    def fill(self) -> None:
        words = self.filter.text().casefold().split()
        self.listed = [
            each
            for each in self.keymap.commands
            if all(word in f"{each.label} {each.title} {_(each.menu)}".casefold() for word in words)
        ]
        self.listed.sort(
            key=lambda each: (not each.on_canvas) if not words else not each.label.casefold().startswith(words[0])
        )
        self.table.fill(
            [_("Menu"), _("Command"), _("Key")],
            [(_(each.menu), each.label, self.keymap.shown(each)) for each in self.listed],
        )
        self.table.selectRow(0)

    def chosen(self) -> Command | None:
        return None if (at := self.table.current()) is None else self.listed[at]


class Palette(CommandDialog):
    def __init__(self, parent: QWidget, keymap: Keymap, run: Callable[[Command], None]) -> None:
        super().__init__(parent, keymap, _("Commands"), _("Run"), (620, 440))
        self._run = run
        self.table.doubleClicked.connect(self.submit)

    def submit(self) -> None:
        if command := self.chosen():
            self.accept()
            self._run(command)


class KeysDialog(CommandDialog):
    def __init__(self, parent: QWidget, keymap: Keymap) -> None:
        super().__init__(parent, keymap, _("Keys"), "", (720, 640))
        self.key = QKeySequenceEdit()
        self.key.setMaximumSequenceLength(1)
        self.key.setAccessibleName(_("New key for the selected command"))
        self.key.editingFinished.connect(self.rebind)
        self.body.addLayout(row(label(self.key.accessibleName(), wrap=False), self.key))
        self.add_button(_("Restore the usual keys"), self._reset)

    def rebind(self) -> None:
        at, keys = self.table.current(), self.key.keySequence()
        if (command := self.chosen()) and not keys.isEmpty():
            robbed = self.keymap.rebind(command, keys.toString(QKeySequence.SequenceFormat.PortableText))
            self.complain(
                _("“{command}” had that key, and now has none.").format(command=robbed.label) if robbed else ""
            )
            self.key.clear()
            self.fill()
            self.table.selectRow(at or 0)

    def _reset(self) -> None:
        self.keymap.reset()
        self.fill()


class AboutDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, _("About Annotator"), size=(720, 520))
        self.notices = QPlainTextEdit(licence_notices(), readOnly=True)
        self.notices.setAccessibleName(_("Third-party licences"))
        self.body.addWidget(label(f"{NAME} {version('taiwan-annotator')}"))
        self.body.addWidget(label(_("A workbench for Mandarin, Taiwanese and Hakka corpora")))
        self.body.addWidget(label(_("Third-party licences"), faint=True))
        self.body.addWidget(self.notices, 1)
