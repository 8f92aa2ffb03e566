"""The panels beside the editor."""

from datetime import datetime
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QPlainTextEdit, QTextBrowser, QVBoxLayout, QWidget

from annotator.base.i18n import _
from annotator.corpus.layers import BREAK, PHRASES, WORDS, Layer, Side
from annotator.corpus.pair import overlap
from annotator.project import lookup
from annotator.project.everywhere import Place
from annotator.project.finding import Version, concordance, history
from annotator.project.project import Project
from annotator.project.view import ACTION_NAMES, LAYER_NAMES
from annotator.store.query import Query
from annotator.ui.canvas.rows import summary
from annotator.ui.editor import Editor
from annotator.ui.fields import Field
from annotator.ui.theme import colours, missing_glyphs, text_font
from annotator.ui.widgets import TICK_BOXES, KeepEnd, RowTable, button, label, row


class Panel(QWidget):
    """Refreshes shortly after the cursor moves, and only while it can be seen."""

    def __init__(self, editor: Editor, delay: int = 150) -> None:
        super().__init__()
        self.editor, self.desk, self.body = editor, editor.desk, QVBoxLayout(self)
        self.body.setContentsMargins(6, 6, 6, 6)
        self._timer = QTimer(self, singleShot=True, interval=delay)
        self._timer.timeout.connect(lambda: self.refresh() if self.isVisible() else None)
        editor.canvas.cursor_moved.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def refresh(self) -> None:
        raise NotImplementedError

    def word(self) -> tuple[str, str]:
        """The word at the cursor, and where to search for it."""
        if not (here := self.editor.here()):
            return "", "any"
        view, cell, word = here
        if cell.proposal and cell.row.layer in (Layer.HAKKA_MAPPING, Layer.GLOSSES):
            return cell.proposal.value, "hakka" if cell.row.layer is Layer.HAKKA_MAPPING else "mandarin"
        return view.pair.typed(
            cell.row.side, word
        ), "reading" if cell.row.side is Side.ROMANIZATION else cell.row.side.value


class Candidates(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor, self.why, self.table = editor, label(), RowTable(_("Candidates"), (1,))
        self.table.horizontalHeader().hide()
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.verticalHeader().setDefaultSectionSize(25)
        self.table.rows.right = (2,)
        self.table.clicked.connect(lambda index: editor.pick(index.row() + 1))
        self.table.rows.style = lambda _row, column, role: (
            colours().faint if role == Qt.ItemDataRole.ForegroundRole and column != 1 else None
        )
        self.answers = [
            button(_("Accept (A)"), partial(editor.answer, True)),
            button(_("Reject (R)"), partial(editor.answer, False)),
        ]
        body = QVBoxLayout(self)
        body.setContentsMargins(6, 2, 6, 2)
        body.addWidget(self.why)
        body.addLayout(row(*self.answers))
        body.addWidget(self.table, 1)
        for each in self.answers:
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        editor.candidates_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.table.fill(
            ["", "", ""],
            [(number, each.text, each.note) for number, each in enumerate(self.editor.candidates, start=1)],
        )
        self.table.setColumnWidth(0, 24)
        self.why.setText("\n".join(self._reasons()))
        for each in self.answers:
            each.setVisible(self.editor.tracked() is not None)

    def _reasons(self) -> list[str]:
        if not (here := self.editor.here()):
            return []
        view, cell, _word = here
        if cell.proposal:
            return [cell.proposal.reason]
        if tracked := self.editor.tracked():
            each = tracked.suggestion
            return [summary(each), each.reason, *each.examples]
        reasons = [
            problem.message
            for problem in view.problems
            if problem.side is cell.row.side and overlap(problem.span, cell.span)
        ]
        wordings = (
            (_("A word starts here"), _("The word goes on here")),
            (_("A phrase starts here"), _("The phrase goes on here")),
        )
        for layers, (starts, goes_on) in zip((WORDS, PHRASES), wordings, strict=True):
            if (
                cell.row.side in layers
                and (gap := view.layers.get(layers[cell.row.side], {}).get(cell.key))
                and (gap.doubtful or gap.learnt or layers is WORDS)
            ):
                reasons.append(f"{starts if gap.value == BREAK else goes_on} ({gap.confidence:.0%}): {gap.reason}")
        plan = self.editor.canvas.plan
        for curve in plan.curves if plan and cell.row.side in PHRASES else ():
            if (
                overlap(curve.taiwanese if cell.row.side is Side.TAIWANESE else curve.mandarin, cell.span)
                and not curve.proposal.decided
            ):
                ends = " ↔ ".join(map(view.pair.typed, (Side.TAIWANESE, Side.MANDARIN), curve[:2]))
                reasons.append(f"{ends} ({curve.proposal.confidence:.0%}): {curve.proposal.reason}")
        return reasons[:3]


class Dictionary(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.field, self.page = Field(_("Look up")), QTextBrowser()
        self.field.setPlaceholderText(_("A word or a reading"))
        self.field.entered.connect(self._look_up)
        self.field.escaped.connect(editor.canvas.setFocus)
        self.page.setAccessibleName(_("Dictionary"))
        self.page.setFont(text_font(15))
        self.page.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.body.addWidget(self.field)
        self.body.addWidget(self.page)

    def refresh(self) -> None:
        if (word := self.word()[0]) and word != self.field.text() and not self.field.hasFocus():
            self.field.setText(word)
            self._look_up()

    def _look_up(self) -> None:
        view, cell = self.desk.view, self.editor.canvas.cell
        accent = view.pair.accent if view else ""
        on_hakka = bool(
            cell and (cell.row.side is Side.HAKKA or cell.row.layer in (Layer.HAKKA_MAPPING, Layer.HAKKA_READINGS))
        )
        hakka_first = on_hakka or bool(view and not view.pair.text(Side.TAIWANESE))
        self.desk.worker.call(
            lookup.articles, self.field.text(), accent, hakka_first, done=self._show, slot="dictionary"
        )

    def _show(self, articles: list[lookup.Article]) -> None:
        def written(each: lookup.Article, last: bool) -> str:
            credit = (
                f"<br><span style='font-size: 11px; color: {colours().faint.name()}'>{escape(each.source)}</span>"
                * last
            )
            text = "".join(f"<br>{escape(line)}" for line in each.text.splitlines())
            return f"<p><b>{escape(each.word)}</b> {escape(each.reading)}{text}{credit}</p>"

        sources = [each.source for each in articles[1:]] + [""]
        self.page.setHtml(
            "".join(written(each, each.source != source) for each, source in zip(articles, sources, strict=False))
            or escape(_("No dictionary has this"))
        )


def kwic_table(name: str) -> RowTable:
    """Pair number, left context, match, right context."""
    table = RowTable(name, (1, 3))
    table.rows.right = (1,)
    table.rows.style = lambda _row, column, role: (
        {0: colours().faint, 2: colours().accent}.get(column) if role == Qt.ItemDataRole.ForegroundRole else None
    )
    table.setItemDelegateForColumn(1, KeepEnd(table))
    return table


class Concordance(Panel):
    """Of the search if there is one, else of the word at the cursor."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.table, self._lines, self._query = kwic_table(_("Concordance")), list[Place](), Query()
        self.table.horizontalHeader().hide()
        self.table.activated.connect(lambda index: self.desk.go_to(self._lines[index.row()].number))
        self.body.addWidget(self.table)
        self.desk.written.connect(lambda: setattr(self, "_query", Query()))

    def refresh(self) -> None:
        if (query := self.desk.query if self.desk.query.text else Query(*self.word())) != self._query:
            self._query = query
            self.desk.finder.read("concordance", lambda store: concordance(store, query, 100), self._show)

    def _show(self, lines: list[Place]) -> None:
        self._lines = lines
        self.table.fill([""] * 4, [(line.number, line.left, line.found, line.right) for line in lines])


class Problems(QListWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.setAccessibleName(_("Problems"))
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.clicked.connect(lambda index: self._go(index.row()))
        editor.desk.shown.connect(self.refresh)

    def refresh(self) -> None:
        self.clear()
        if view := self.editor.desk.view:
            failed = [
                _("No proposal could be made for {layers}").format(layers=_(LAYER_NAMES[name])) for name in view.failed
            ]
            self.addItems(
                [
                    *(problem.message for problem in view.problems),
                    *failed,
                    *filter(None, [missing_glyphs("".join(view.pair.texts.values()))]),
                ]
            )

    def _go(self, number: int) -> None:
        if (view := self.editor.desk.view) and number < len(view.problems):
            self.editor.canvas.move_to(
                self.editor.canvas.cell_in(None, view.problems[number].span[0], view.problems[number].side)
            )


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
                Project.set_note, self._number, self.note.toPlainText(), done=lambda _result: self.desk.changed()
            )

    def refresh(self) -> None:
        if not (view := self.desk.view):
            return
        self.flag.setChecked(view.pair.review.flag)
        if not self.note.document().isModified():
            self._number = view.number
            self.note.setPlainText(view.pair.review.note)
        self._versions = history(self.desk.store, view.number)[::-1]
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
                Project.revert, self._number, self._versions[at].pair, done=lambda _result: self.desk.changed()
            )
