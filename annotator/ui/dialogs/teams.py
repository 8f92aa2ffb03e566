"""Sharing a project out, and settling what annotators disagree on."""

from html import escape
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog, QFormLayout, QPlainTextEdit, QSpinBox, QTextBrowser, QWidget
from rapidfuzz.distance import Indel

from annotator.base.i18n import _
from annotator.project import adjudication, teams
from annotator.project.project import Project
from annotator.project.view import LAYER_NAMES
from annotator.ui.desk import Desk
from annotator.ui.dialogs.base import DeskDialog
from annotator.ui.theme import colours, text_font
from annotator.ui.widgets import label, tell


class SplitDialog(DeskDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, desk, _("Split into packets"), _("Write packets…"))
        self.names, self.overlap = QPlainTextEdit(), QSpinBox(minimum=0, maximum=100, value=10, suffix="%")
        self.names.setTabChangesFocus(True)
        self.body.addWidget(
            label(
                _(
                    "The unconfirmed pairs are shared out, a file for each annotator. Everyone also gets the "
                    "overlap, on which agreement is measured."
                )
            )
        )
        self.body.addLayout(form := QFormLayout())
        for title, field in ((_("Annotators, one a line"), self.names), (_("Overlap"), self.overlap)):
            field.setAccessibleName(title)
            form.addRow(title, field)
        self.names.setFocus()

    def submit(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, _("Write packets…"), str(self.desk.path.parent)):
            self.run(
                teams.split,
                list(filter(str.strip, self.names.toPlainText().splitlines())),
                self.overlap.value() / 100,
                Path(folder),
                done=self._written,
            )

    def _written(self, packets: dict[Path, int]) -> None:
        tell(
            self.parentWidget(),
            _("Send each annotator their file, and merge the files when they come back."),
            [f"{path.name}: {count:,}" for path, count in packets.items()],
        )
        self.accept()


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
        self.run(adjudication.next_dispute, self._skipped, done=self._show)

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
                adjudication.adjudicate, dispute.number, dispute.layer, list(dispute.ways)[number - 1], done=self._after
            )

    def skip(self) -> None:
        self._skipped = self._skipped + 1 if self.dispute else 0
        self._load()

    def undo(self) -> None:
        if self._taken:  # never further back, into the merge itself
            self._taken -= 1
            self.run(Project.undo, done=self._after)
