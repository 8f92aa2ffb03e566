"""The pair's note and flag, and its history."""

from datetime import datetime

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit

from annotator.base.i18n import _
from annotator.project.editor.view import ACTION_NAMES, LAYER_NAMES
from annotator.project.jobs import on_project
from annotator.project.project import Project
from annotator.project.reader import Version
from annotator.ui.common.widgets import TICK_BOXES, RowTable, button, row
from annotator.ui.editor.controller import Editor
from annotator.ui.panels.base import Panel


class Notes(Panel):
    """A pair's flag, note and history."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.flag, self.note, self.table = QCheckBox(_("Flagged")), QPlainTextEdit(), RowTable(_("History"))
        self._versions, self._number = list[Version](), 0
        self.note.setAccessibleName(_("Note"))
        self.note.setPlaceholderText(_("A note on this pair. Esc returns to the editor."))
        self.note.setMaximumHeight(64)
        self.note.setTabChangesFocus(True)
        self.note.installEventFilter(self)
        self.flag.setStyleSheet(TICK_BOXES)
        self.flag.clicked.connect(lambda flag: editor.review(flag=flag))
        self.table.horizontalHeader().hide()
        self.table.setFont(self.font())
        self.body.addWidget(self.note)
        self.body.addLayout(row(self.flag, None, button(_("Revert to selected"), self.revert)))
        self.body.addWidget(self.table, 1)
        self.desk.moved.connect(self.save)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.save()
        elif isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self.save()
            self.editor.canvas.setFocus()
        return False

    def save(self) -> None:
        if self.note.document().isModified() and self._number:
            self.note.document().setModified(False)
            self.desk.worker.call(
                on_project(Project.set_note, self._number, self.note.toPlainText()),
                done=lambda _result: self.desk.changed(),
            )

    def refresh(self) -> None:
        if not (view := self.desk.view):
            return
        self.flag.setChecked(view.pair.review.flag)
        if not self.note.document().isModified():
            self._number = view.number
            self.note.setPlainText(view.pair.review.note)
        self._versions = self.desk.reader.history(view.number)[::-1]
        self.table.fill(["", ""], [(self._when(each), self._what(each)) for each in self._versions])

    def _when(self, version: Version) -> str:
        return f"{datetime.fromisoformat(version.at).astimezone():%m-%d %H:%M}" if version.at else ""

    def _what(self, version: Version) -> str:
        changed = ", ".join(_(LAYER_NAMES[name]) for name in version.changed if name in LAYER_NAMES)
        return " · ".join(
            filter(None, (_(ACTION_NAMES.get(version.action, version.action)), version.annotator, changed))
        )

    def revert(self) -> None:
        if (at := self.table.current()) is not None and self._number:
            self.desk.worker.call(
                on_project(Project.revert, self._number, self._versions[at].pair),
                done=lambda _result: self.desk.changed(),
            )
