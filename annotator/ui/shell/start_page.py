"""The first screen."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCommandLinkButton, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from annotator.base.i18n import _
from annotator.base.preferences import preferences
from annotator.project.resources import installing
from annotator.ui.common.theme import text_font
from annotator.ui.common.widgets import NAME, label


class StartPage(QWidget):
    def __init__(self, run: Callable[[str], None], open_project: Callable[[Path], object]) -> None:
        super().__init__()
        title, self.recent, self.buttons = label(NAME), QListWidget(), dict[str, QCommandLinkButton]()
        title.setFont(text_font(36))
        column = QVBoxLayout()
        column.addStretch(2)
        column.addWidget(title)
        column.addWidget(label(_("A workbench for Mandarin, Taiwanese and Hakka corpora"), faint=True))
        column.addSpacing(16)
        choices = {
            "sample": (_("Open the sample corpus"), _("A hundred pairs, and a one-minute tour.")),
            "import": (_("Import…"), _("Spreadsheets, text, Word, TMX and more. Or drop files on this window.")),
            "open": (_("Open…"), _("A project, or a packet that someone sent you.")),
            "resources": (_("Resources…"), ""),
        }
        for name, (text, description) in choices.items():
            self.buttons[name] = choice = QCommandLinkButton(text, description)
            choice.clicked.connect(lambda _checked=False, name=name: run(name))
            choice.setIcon(QIcon())  # the usual arrow is black in every theme
            choice.setAutoDefault(True)  # so that Enter presses it
            column.addWidget(choice)
        self._heading, self._paths = label(_("Recent projects"), faint=True), list[Path]()
        self.recent.setAccessibleName(self._heading.text())
        self.recent.setMaximumHeight(150)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for signal in (self.recent.clicked, self.recent.activated):
            signal.connect(lambda index: self.isVisible() and open_project(self._paths[index.row()]))
        column.addWidget(self._heading)
        column.addWidget(self.recent)
        column.addStretch(3)
        page = QHBoxLayout(self)
        page.addStretch(1)
        page.addLayout(column, 2)
        page.addStretch(1)

    def refresh(self) -> None:
        self._paths = [path for path in map(Path, reversed(preferences().get("projects", {}))) if path.is_file()]
        self.recent.clear()
        self.recent.addItems([f"{path.stem}    {path.parent}" for path in self._paths])
        for widget in (self._heading, self.recent):
            widget.setVisible(bool(self._paths))
        count = len(installing.installed())
        offer = _("Install the open dictionaries in one click. They make the proposals much better.")
        self.buttons["resources"].setDescription(_("{count} installed.").format(count=count) if count else offer)
