"""Settling what annotators disagree on."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTextBrowser, QWidget
from rapidfuzz.distance import Indel

from annotator.base.i18n import _
from annotator.project.editor.view import LAYER_NAMES
from annotator.project.jobs import on_project
from annotator.project.project import Project
from annotator.project.team import adjudication
from annotator.ui.common.theme import colours, text_font
from annotator.ui.common.widgets import label
from annotator.ui.dialogs.base import DeskDialog
from annotator.ui.state.desk import Desk


class AdjudicationDialog(DeskDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, desk, _("Adjudicate"), size=(900, 480))
        self.dispute: adjudication.Dispute | None = None
        self.page, self._skipped, self._taken = QTextBrowser(), 0, 0
        self.page.setAccessibleName(_("Differences"))
        self.page.setFont(text_font(18))
        self.page.setOpenLinks(False)
        self.page.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, False)
        self.page.anchorClicked.connect(lambda address: self.take(int(address.toString())))
        self.body.addWidget(self.page, 1)
        self.body.addWidget(label(_("Press an annotator's number, or click the name, to take that side."), faint=True))
        for key, title, action in (("N", _("Skip"), self.skip), ("U", _("Undo"), self.undo)):
            self.add_button(f"{title} ({key})", action)
            QShortcut(QKeySequence(key), self, action)
        QShortcut(QKeySequence.StandardKey.Undo, self, self.undo)
        for number in range(1, 10):
            QShortcut(QKeySequence(str(number)), self, lambda number=number: self.take(number))
        self._load()

    def _load(self) -> None:
        self.dispute = None
        self.run(on_project(adjudication.next_dispute, self._skipped), done=self._show)

    def _show(self, found: tuple[adjudication.Dispute | None, int]) -> None:
        self.dispute, own = found[0], colours()
        left = escape(_("Disputed pairs left: {count:,}").format(count=found[1]))
        parts = [f"<p style='color: {own.faint.name()}; font-size: 14px'>{left}</p>"]
        if not self.dispute:
            self.page.setHtml(parts[0])
            return
        title, texts = escape(_(LAYER_NAMES[self.dispute.layer])), "<br>".join(map(escape, self.dispute.texts))
        parts.append(f"<p><b>{self.dispute.number} · {title}</b><br>{texts}</p>")
        for number, (who, items) in enumerate(self.dispute.ways.items(), start=1):
            edits = (edit for other in self.dispute.ways.values() for edit in Indel.editops(items, other))
            differing = {edit.src_pos for edit in edits if edit.tag == "delete"}
            marked = (
                f"<u style='color: {own.wrong.name()}'>{escape(item)}</u>" if at in differing else escape(item)
                for at, item in enumerate(items)
            )
            parts.append(f"<p><a href='{number}'>{number} {escape(who)}</a><br>{' &nbsp; '.join(marked)}</p>")
        self.page.setHtml("".join(parts))

    def _after(self, _result: object) -> None:
        self.desk.changed(listing=True)  # a side may have removed the pair
        self._load()

    def take(self, number: int) -> None:
        if (dispute := self.dispute) and number <= len(dispute.ways):
            self.dispute, self._taken = None, self._taken + 1
            self.run(
                on_project(adjudication.adjudicate, dispute.number, dispute.layer, list(dispute.ways)[number - 1]),
                done=self._after,
            )

    def skip(self) -> None:
        self._skipped = self._skipped + 1 if self.dispute else 0
        self._load()

    def undo(self) -> None:
        if self._taken:  # never further back, into the merge itself
            self._taken -= 1
            self.run(on_project(Project.undo), done=self._after)
