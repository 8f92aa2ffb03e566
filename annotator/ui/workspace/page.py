"""The page for one open project: the filters, the list, the editor and the panels."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGroupBox, QSplitter, QTabWidget, QToolButton, QVBoxLayout, QWidget

from annotator.base.i18n import _
from annotator.base.preferences import prefer, preferences
from annotator.corpus.pair import Status
from annotator.project.batch.corrections import Correction
from annotator.project.batch.everywhere import candidate_query
from annotator.project.editor.view import GROUPS
from annotator.project.reader import ProjectReader, Query
from annotator.ui.common.banner import Banner
from annotator.ui.common.widgets import button, label, row
from annotator.ui.editor.canvas import Canvas
from annotator.ui.editor.controller import Editor
from annotator.ui.panels.candidates import Candidates
from annotator.ui.panels.concordance import Concordance
from annotator.ui.panels.dictionary import Dictionary
from annotator.ui.panels.notes import Notes
from annotator.ui.panels.problems import Problems
from annotator.ui.state.desk import Desk
from annotator.ui.workspace.filter_bar import FilterBar
from annotator.ui.workspace.pair_list import PairList


class Workspace(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.canvas, self.list = desk, Canvas(), PairList(desk.model)
        self.editor = Editor(desk, self.canvas)
        self.alert = Banner()  # about the file itself, so no advice ever takes its place
        self.filters, self.banner, self.position = FilterBar(desk, self.canvas), Banner(), label(faint=True, wrap=False)
        self.candidates, self.tabs = Candidates(self.editor), QTabWidget()
        self.dictionary, self.concordance = Dictionary(self.editor), Concordance(self.editor)
        self.problems, self.notes = Problems(self.editor), Notes(self.editor)
        self.confirm = button(_("Confirm and next"), lambda: None if desk.busy else self.editor.confirm())
        self.everywhere = button(_("Apply everywhere…"), lambda: None)
        self.toggles = {name: self._toggle(name) for name in GROUPS}
        self._confirmed = ""
        self.correction: Correction | None = None  # the last one made
        self._counting = QTimer(self, singleShot=True, interval=400)
        self._counting.timeout.connect(self._count)
        self._arrange()
        self.list.picked.connect(desk.go_to_row)
        self.list.picked.connect(lambda: self.canvas.setFocus())
        desk.moved.connect(self._moved)
        desk.shown.connect(self._shown)
        desk.written.connect(self._counting.start)
        self._counting.start()
        self.canvas.message = _("Loading the dictionaries…")

    def _toggle(self, name: str) -> QToolButton:
        toggle = QToolButton()
        toggle.setText(_(GROUPS[name].title))
        toggle.setToolTip(_("A layer that is switched off is neither shown nor confirmed"))
        toggle.setCheckable(True)
        toggle.setChecked(name in self.desk.groups)
        toggle.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        toggle.setStyleSheet(
            "QToolButton { border: 1px dashed palette(placeholder-text); color: palette(placeholder-text); "
            "border-radius: 9px; padding: 2px 7px }"
            "QToolButton:checked { border: 1px solid palette(link); background: palette(highlight); color: "
            "palette(text) }"
        )
        toggle.toggled.connect(
            lambda: self.desk.set_groups([each for each, other in self.toggles.items() if other.isChecked()])
        )
        return toggle

    def _arrange(self) -> None:
        lower, box = QWidget(), QGroupBox(_("Candidates"))
        column = QVBoxLayout(lower)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(row(*self.toggles.values(), None, self.everywhere, self.confirm))
        column.addWidget(self.canvas.area)
        for each in (self.confirm, self.everywhere):
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.everywhere.hide()
        inside = QVBoxLayout(box)
        inside.addWidget(self.candidates)
        inside.setContentsMargins(0, 2, 0, 2)
        self.tabs.setAccessibleName(_("Panels"))
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for panel, title in (
            (self.dictionary, _("Dictionary")),
            (self.concordance, _("Concordance")),
            (self.problems, _("Problems")),
            (self.notes, _("Notes")),
        ):
            self.tabs.addTab(panel, title)
        self._splitters = [
            QSplitter(Qt.Orientation.Vertical),
            QSplitter(Qt.Orientation.Vertical),
            QSplitter(Qt.Orientation.Horizontal),
        ]
        parts = ((self.list, lower), (box, self.tabs), self._splitters[:2])
        sizes = preferences().get("splitters", [[170, 460], [290, 340], [990, 360]])
        for splitter, widgets, size in zip(self._splitters, parts, sizes, strict=True):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setChildrenCollapsible(False)
            splitter.setSizes(size)
        self._splitters[2].setStretchFactor(0, 1)
        page = QVBoxLayout(self)
        page.setContentsMargins(6, 4, 6, 0)
        page.setSpacing(4)
        page.addWidget(self.alert)
        page.addWidget(self.banner)
        page.addLayout(row(self.filters, self.position))
        page.addWidget(self._splitters[2], 1)

    def remember_layout(self) -> None:
        self.notes.save()
        if self.isVisible():
            prefer(splitters=[splitter.sizes() for splitter in self._splitters])

    def set_zoom(self, zoom: float) -> None:
        self.canvas.zoom = zoom
        self.canvas.lay_out_again()
        self.list.set_zoom(zoom)

    def _moved(self) -> None:
        self.list.follow(self.desk.row)
        self._write_position()
        if not self.desk.model.numbers:
            searching = self.desk.query.field in ("reading", "tag", "mark") or self.desk.query.shown == "problem"
            hint = "\n" + _("Proposals can be searched once you have run Corpus › Propose for every pair.")
            empty = (
                _("No pairs yet. Drop files here, or use File › Import.")
                if self.desk.query == Query()
                else _("No pair matches.")
            )
            self.canvas.message = empty + hint * searching

    def _write_position(self) -> None:
        self.position.setText(f"{self.desk.row + 1:,} / {len(self.desk.model.numbers):,}{self._confirmed}")

    def _count(self) -> None:
        def show(counts: dict[Status, int]) -> None:
            self._confirmed = " · " + _("{count:,} confirmed").format(count=counts[Status.CONFIRMED])
            self._write_position()

        self.desk.finder.read("counts", ProjectReader.counts, show)

    def _shown(self) -> None:
        count, view = self.problems.count(), self.desk.view
        self.tabs.setTabText(self.tabs.indexOf(self.problems), _("Problems") + (f" ({count})" if count else ""))
        self.tabs.setTabText(
            self.tabs.indexOf(self.notes), _("Notes") + (" •" if view and view.pair.review.note else "")
        )
        if view and view.correction:
            self.correction, query, own = view.correction, candidate_query(view.correction), view.number
            self.everywhere.setText(f"{_('Apply everywhere…')} {view.correction.text[:8]}".replace("&", "&&"))
            self.desk.finder.read(
                "elsewhere",
                lambda reader: set(reader.numbers(query, 2)) - {own},
                lambda others: self.everywhere.setVisible(bool(others)),
            )
