"""What the keys and menus do to the pair on the canvas."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.layers import PHRASES, WORDS, Layer, Shape, Side, Span
from annotator.corpus.tags import TAGS
from annotator.engines.core.proposal import CHOICES, Choice
from annotator.project.editor import link_edits, offers, pair_edits, reshaping
from annotator.project.editor.missing_side import with_translation
from annotator.project.editor.view import Tracked, View
from annotator.project.jobs import on_project
from annotator.script.spelling import Script, spell, spell_word
from annotator.script.tones import Mark
from annotator.script.units import Kind, script_of
from annotator.ui.common.fields import Field, Offer
from annotator.ui.common.keymap import key_of
from annotator.ui.editor import cursor
from annotator.ui.editor.aligning import Aligning
from annotator.ui.editor.canvas import Canvas
from annotator.ui.editor.rows import Cell, shown_value
from annotator.ui.state.desk import Desk

_MARKED = (Layer.SANDHI, Layer.SECOND_SANDHI)


class Candidate(NamedTuple):
    text: str
    note: str
    edit: pair_edits.Edit


def character_offers(desk: Desk) -> Offer:
    return lambda typed, done: desk.worker.call(on_project(offers.characters_for, typed), done=done, slot="characters")


class Editor(QObject):
    candidates_changed = Signal()
    key_ready = Signal(QKeyEvent)

    def __init__(self, desk: Desk, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.desk, self.canvas, self.candidates = desk, canvas, list[Candidate]()
        self.field: Field | None = None
        self.aligning = Aligning(desk, canvas, self._edit)
        self._typed_ahead, self._awaited, self._wanted_number = deque[tuple[QKeyEvent, int]](), False, 0
        self._typed_on: int | None = None  # while a waiting key is replayed: the pair that was shown when it was typed
        self._tags_seen: dict[str, None] = {}
        desk.shown.connect(self._show)
        desk.worker.foreseen.connect(lambda foreseen: canvas.prepare(foreseen.view))
        desk.settled.connect(self._replay)
        canvas.key_pressed.connect(self._key)
        canvas.cursor_moved.connect(self._list_candidates)
        canvas.typing_wanted.connect(self.type_value)
        canvas.gap_clicked.connect(lambda layer, at: self._edit(pair_edits.toggle_boundary, layer=layer, at=at))
        canvas.link_toggled.connect(
            lambda taiwanese, mandarin: self._edit(link_edits.toggle_link, taiwanese=taiwanese, mandarin=mandarin)
        )

    def _show(self) -> None:
        self._close_field()
        view, before = self.desk.view, self.canvas.plan
        self.canvas.show_view(view)
        if view and self.canvas.plan:
            self._tags_seen |= {
                each.value: None for proposal in view.layers.get(Layer.POS, {}).values() for each in proposal.choices
            }
            if (view.tracked or view.doubts) and (not before or before.view.number != view.number):
                self.canvas.move_to(next(iter(cursor.doubts(self.canvas.plan)), self.canvas.cell))

    def _key(self, event: QKeyEvent) -> None:
        """A key that comes before the last one's result waits for it, so that fast typing acts on what it would
        have seen.
        """
        self.desk.note_activity()
        if not self.desk.busy:
            if not self.aligning.take(key_of(event)):
                self.key_ready.emit(event)
        elif not event.isAutoRepeat() and self.desk.view:
            self._typed_ahead.append((event.clone(), self.desk.view.number))

    def _replay(self) -> None:
        while self._typed_ahead and not self.desk.busy:
            event, self._typed_on = self._typed_ahead.popleft()
            QApplication.sendEvent(self.field or self.canvas, event)
            self._typed_on = None

    def _edit(self, function: Callable[..., Any], **arguments: Any) -> None:
        if not self.desk.busy:
            self.desk.edit(partial(function, **arguments))

    def here(self) -> tuple[View, Cell, Span] | None:
        """The view, the cell at the cursor, and the word that it is in."""
        plan, cell = self.canvas.plan, self.canvas.cell
        return (
            (plan.view, cell, pair_edits.span_at(plan.blocks[cell.row.side].words, cell.span[0]))
            if plan and cell
            else None
        )

    # Moving

    def move(self, step: int, by: str = "cell") -> None:
        if (plan := self.canvas.plan) and (cell := self.canvas.cell):
            self.canvas.move_to(cursor.sideways(plan, cell, step, "phrase" if self.canvas.pointing.anchor else by))

    def move_row(self, step: int) -> None:
        if (plan := self.canvas.plan) and (cell := self.canvas.cell):
            self.canvas.move_to(cursor.upright(plan, cell, step))

    def cross(self) -> None:
        if (plan := self.canvas.plan) and (cell := self.canvas.cell):
            self.canvas.move_to(cursor.opposite(plan, cell))

    def move_to_end(self, last: bool) -> None:
        if cell := self.canvas.cell:
            self.canvas.move_to(self.canvas.cell_in(cell.row, 10**9 * last))

    def next_doubt(self, step: int) -> None:
        if (plan := self.canvas.plan) and (cell := self.canvas.cell):
            if found := cursor.next_doubt(plan, cell, step):
                self.canvas.move_to(found)
            else:
                self.desk.said.emit(_("Nothing here is in doubt. Enter confirms the pair."))

    # Candidates

    def tracked(self, anywhere: bool = False) -> Tracked | None:
        """The suggestion at the cursor, or with `anywhere`, failing that the first."""
        if not (here := self.here()):
            return None
        view, cell, _word = here
        elsewhere = [*view.tracked, *view.doubts] if anywhere else []
        return next(iter([*view.suggestions_at(cell.row.side, cell.span), *elsewhere]), None)

    def _suggested(self) -> list[Candidate]:
        """The proofreader's wordings for the text at the cursor, but for one that already stands there."""
        if not (tracked := self.tracked()) or tracked.span[0] == tracked.span[1]:
            return []
        each = tracked.suggestion
        choices = [Choice(each.new, each.confidence), *each.alternatives] if each.is_doubt else each.alternatives
        reword = partial(pair_edits.reword, side=each.side, span=tracked.span)
        return [Candidate(text, f"{chance:.0%}", partial(reword, wording=text)) for text, chance in choices]

    def _list_candidates(self) -> None:
        self.candidates, self._awaited, self._wanted_number = [], False, 0
        if here := self.here():
            view, cell, word = here
            if (layer := cell.row.layer) and cell.proposal:
                chances = dict(cell.proposal.choices)
                values = [*chances, *(mark.value for mark in Mark if layer in _MARKED and mark not in chances)][:9]
                for value in values:
                    note = (
                        "✓"
                        if cell.proposal.decided and value == cell.proposal.value
                        else f"{chances[value]:.0%}"
                        if value in chances
                        else ""
                    )
                    self.candidates.append(
                        Candidate(
                            shown_value(layer, value, self.canvas.script, True),
                            note,
                            partial(pair_edits.choose, layer=layer, key=cell.key, value=value),
                        )
                    )
            elif fixes := [
                fix
                for each in view.problems
                if each.side is cell.row.side and each.span == cell.span
                for fix in each.fixes
            ]:
                written = [spell(fix, script_of(view.pair.text(cell.row.side), view.pair.tlpa)) for fix in fixes]
                self.candidates = [
                    Candidate(text, "", partial(pair_edits.reword, side=cell.row.side, span=cell.span, wording=text))
                    for text in written
                ]
            elif cell.row.side not in PHRASES or not view.pair.units(cell.row.side)[cell.span[0]].spoken:
                self.candidates = self._suggested()
            else:
                self.candidates, self._awaited = self._suggested(), True
                self.desk.worker.call(
                    on_project(offers.wordings, view.pair, cell.row.side, word),
                    done=partial(self._worded, cell, word),
                    slot="wordings",
                )
        self.candidates_changed.emit()

    def _worded(self, cell: Cell, word: Span, wordings: Sequence[offers.Wording]) -> None:
        if cell is self.canvas.cell:
            offered = {each.text for each in self.candidates}
            self.candidates += [
                Candidate(text, why, partial(pair_edits.reword, side=cell.row.side, span=word, wording=text))
                for text, why in wordings
                if text not in offered
            ]
            del self.candidates[CHOICES:]
            self._awaited = False
            self.candidates_changed.emit()
            self.pick(self._wanted_number)

    def pick(self, number: int) -> None:
        self._wanted_number = number if self._awaited and number > len(self.candidates) else 0
        if 0 < number <= len(self.candidates):
            self._edit(self.candidates[number - 1].edit)

    def answer(self, accept: bool) -> None:
        tracked = self.tracked(anywhere=True)
        if tracked and tracked != self.tracked() and self.canvas.plan:
            # It is answered from afar only while it can be seen.
            cells = self.canvas.plan.cells_of(tracked)
            if cells and not self.canvas.is_on_screen(cells[0]):
                self.canvas.move_to(cells[0])
                return
        if tracked and accept and (each := tracked.suggestion).is_doubt:
            self._edit(pair_edits.reword, side=each.side, span=tracked.span, wording=each.new)
        elif tracked:
            self.desk.answer(tracked, accept)

    def confirm(self) -> None:
        """Enter accepts the proofreader's changes, so it first shows any that nobody can have seen."""
        view = self.desk.view
        if view and (self.canvas.show_unseen_change() or (view.tracked and self._typed_on not in (None, view.number))):
            self._typed_ahead.clear()  # they were meant for the pairs after this one
            self.desk.said.emit(_("Here is a change that you have not seen yet. Enter accepts it, and R rejects it."))
        else:
            self.desk.confirm()

    # Editing

    def _needs(self, layer: Layer | None) -> bool:
        """Whether a layer is on screen; if not, says so."""
        if not (shown := bool(self.desk.view and layer in self.desk.view.layers)):
            self.desk.said.emit(_("That needs a layer that is switched off, or that this text does not have."))
        return shown

    def split_or_join(self, phrases: bool) -> None:
        if (cell := self.canvas.cell) and self._needs(layer := (PHRASES if phrases else WORDS).get(cell.row.side)):
            self._edit(pair_edits.toggle_boundary, layer=layer, at=cell.span[0] or cell.span[1])

    def letter_gaps(self) -> None:
        if (cell := self.canvas.cell) and self._needs(PHRASES.get(cell.row.side)):
            self.aligning.letter_gaps()

    def link(self) -> None:
        if self._needs(Layer.LINKS):
            self.aligning.link()

    def split_pair(self) -> None:
        self.aligning.split_pair()

    def join_pairs(self) -> None:
        if self.desk.view and not self.desk.busy:
            self.desk.reshape(on_project(reshaping.join_next, self.desk.view.number))

    def cancel(self) -> None:
        self.aligning.cancel()

    def delete(self) -> None:
        """On a text, the links of its phrase; on a gloss or a Hakka word, that word."""
        if (cell := self.canvas.cell) and cell.row.layer in (Layer.GLOSSES, Layer.HAKKA_MAPPING):
            self._edit(pair_edits.choose, layer=cell.row.layer, key=cell.key, value="")
        elif self._needs(Layer.LINKS) and (phrase := self.canvas.pointing.anchor or self.canvas.phrase_of(cell)):
            self.cancel()
            self._edit(link_edits.unlink, side=phrase[0], phrase=phrase[1])

    def reopen(self) -> None:
        if (cell := self.canvas.cell) and (layer := cell.row.layer or WORDS.get(cell.row.side)):
            self._edit(pair_edits.reopen, layer=layer, key=cell.key)

    def reopen_links(self) -> None:
        if self._needs(Layer.LINKS) and (phrase := self.canvas.phrase_of(self.canvas.cell)):
            self._edit(link_edits.reopen_links, side=phrase[0], phrase=phrase[1])

    def mark(self, mark: str) -> None:
        if (here := self.here()) and self._needs(Layer.SANDHI):
            view, cell, _word = here
            key = (cell.span[1] - 1,)
            if cell.row.side is Side.TAIWANESE and key in view.layers[Layer.SANDHI]:
                self._edit(
                    pair_edits.choose,
                    layer=cell.row.layer if cell.row.layer in _MARKED else Layer.SANDHI,
                    key=key,
                    value=mark,
                )

    def second_sandhi(self) -> None:
        if self._needs(Layer.SANDHI):
            self._edit(pair_edits.toggle_second_sandhi)

    def swap(self, step: int) -> None:
        if (here := self.here()) and self._needs(WORDS.get(here[1].row.side)):
            _view, cell, word = here
            self._edit(pair_edits.swap_words, side=cell.row.side, at=word[step > 0])

    def skip_hakka(self) -> None:
        if (cell := self.canvas.cell) and cell.row.side is Side.HAKKA:
            self._edit(pair_edits.toggle_skipped, at=cell.span[0])
        else:
            self.desk.said.emit(_("First put the cursor on a character of the Hakka text."))

    def give_up(self) -> None:
        if self._needs(Layer.HAKKA_MAPPING):
            self._edit(pair_edits.give_up)

    def translate(self) -> None:
        self._edit(with_translation)

    def review(self, **changes: Any) -> None:
        self._edit(pair_edits.review, **changes)

    def toggle_flag(self) -> None:
        if self.desk.view:
            self.review(flag=not self.desk.view.pair.review.flag)

    # Typing

    def _tag_offers(self, typed: str, done: Callable[[Sequence[str]], None]) -> None:
        described = {tag: shown_value(Layer.POS, tag, Script.TAILO, True) for tag in {**TAGS, **self._tags_seen}}
        starting = sorted(
            (tag for tag in described if tag.lower().startswith(typed.lower())), key=len if typed else bool
        )
        explaining = [
            tag
            for tag, text in described.items()
            if len(typed) + (not typed.isascii()) > 1 and typed.lower() in text.lower().partition("  ")[2]
        ]
        done([described[tag] for tag in dict.fromkeys(starting + explaining)])

    def type_value(self) -> None:
        if not (here := self.here()) or self.desk.busy:
            return
        view, cell, word = here
        layer, side, script = (
            cell.row.layer,
            cell.row.side,
            Script.POJ if self.canvas.script is Script.POJ else Script.TAILO,
        )
        if layer in _MARKED:
            self.desk.said.emit(_("Press a mark: {marks}").format(marks=" ".join(Mark)))
            return
        name, edit = (
            _(cell.row.title),
            partial(pair_edits.typed_value, layer=layer, side=side, word=word, at=cell.span[0]),
        )
        if layer is None:
            text, own = view.pair.typed(side, word).lstrip("-"), script_of(view.pair.text(side), view.pair.tlpa)
            in_han = side is Side.TAIWANESE and any(unit.kind is Kind.HAN for unit in view.pair.units(side))
            marks = own if side in (Side.TAIWANESE, Side.ROMANIZATION) and own in (Script.TAILO, Script.POJ) else None
            field = Field(name, marks, character_offers(self.desk) if in_han else None, by_reading=True)
        else:
            values = [
                view.layers[layer][key].value
                for key in ([cell.key] if layer.shape is Shape.WORD else [(at,) for at in range(*word)])
                if key in view.layers[layer]
            ]
            text = spell_word(values, script) if layer is Layer.READINGS else "".join(values)
            offer = {
                Layer.HANJI: character_offers(self.desk),
                Layer.POS: self._tag_offers,
                Layer.MANDARIN_POS: self._tag_offers,
            }.get(layer)
            field = Field(name, script if layer is Layer.READINGS else None, offer, by_reading=layer is Layer.HANJI)
        self._open_field(field, cell, text, edit)

    def _open_field(self, field: Field, cell: Cell, text: str, edit: Callable[..., Any]) -> None:
        def commit() -> None:
            typed = field.text().strip()
            try:
                if cell.row.layer is Layer.READINGS:
                    pair_edits.typed_readings(typed)
            except AnnotatorError as error:  # the field stays, so nothing has to be typed again
                self.desk.said.emit(str(error))
                return
            self._close_field()
            if typed != text or cell.proposal:
                self._edit(edit, text=typed)

        self._close_field()
        self.field, field.picks_first = field, True
        field.setParent(self.canvas)
        field.setText(text)
        field.selectAll()
        width = max(150, field.fontMetrics().horizontalAdvance(text) + 50)
        field.setGeometry(
            min(round(cell.rect.left()) - 4, self.canvas.width() - width), round(cell.rect.center().y()) - 17, width, 34
        )
        field.entered.connect(commit)
        field.escaped.connect(self._close_field)
        self.canvas.cursor_moved.connect(field.escaped)
        field.show()
        field.setFocus()

    def _close_field(self) -> None:
        field, self.field = self.field, None
        if field:
            self.canvas.setFocus()
            field.popup.hide()
            field.hide()
            field.deleteLater()
