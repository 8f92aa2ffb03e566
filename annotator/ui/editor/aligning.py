"""The commands that take two keys: the first shows the places to choose from, and the second picks one."""

from collections.abc import Callable

from annotator.base.i18n import _
from annotator.corpus.layers import PHRASES, Side, Span
from annotator.project.editor import link_edits, pair_edits, reshaping
from annotator.project.jobs import on_project
from annotator.ui.editor import cursor, hints
from annotator.ui.editor.canvas import Canvas
from annotator.ui.state.desk import Desk


class Aligning:
    def __init__(self, desk: Desk, canvas: Canvas, edit: Callable[..., None]) -> None:
        self.desk, self.canvas, self._edit = desk, canvas, edit

    def link(self) -> None:
        """The first press holds a phrase and crosses over; the second links it to the phrase at the cursor."""
        anchor, phrase = self.canvas.pointing.anchor, self.canvas.phrase_of(self.canvas.cell)
        if phrase and anchor and anchor[0] is not phrase[0]:
            self._link_to(*phrase)
        elif phrase:
            self._hold(*phrase)

    def _hold(self, side: Side, phrase: Span) -> None:
        canvas = self.canvas
        assert canvas.plan
        across = cursor.opposite(canvas.plan, canvas.plan.blocks[side].text[phrase[0]])
        canvas.pointing.anchor, canvas.pointing.cut = (side, phrase), None
        canvas.pointing.hints = hints.on_phrases(canvas.plan, side, phrase)
        canvas.move_to(across)
        self.desk.said.emit(_("A small letter links or unlinks that phrase. A capital holds another. Esc cancels."))

    def _link_to(self, side: Side, phrase: Span) -> None:
        anchor = self.canvas.pointing.anchor
        assert anchor
        ends = dict((anchor, (side, phrase)))
        self.cancel()
        self._edit(link_edits.toggle_link, taiwanese=ends[Side.TAIWANESE], mandarin=ends[Side.MANDARIN])

    def letter_gaps(self) -> None:
        if (plan := self.canvas.plan) and (cell := self.canvas.cell):
            self.cancel()
            self.canvas.pointing.hints = hints.on_gaps(plan, cell)
            self.desk.said.emit(_("A letter splits or joins the phrases there. Esc cancels."))

    def split_pair(self) -> None:
        """The first press marks the caret, and proposes the place on the other side. The second splits."""
        canvas, held = self.canvas, self.canvas.pointing.cut
        if not canvas.plan or not canvas.cell or self.desk.busy:
            return
        view, side, at = canvas.plan.view, canvas.cell.row.side, canvas.cell.span[0]
        self.cancel()
        first = held[0] if held else side
        across = (Side.TAIWANESE, Side.HAKKA) if first is Side.MANDARIN else (Side.MANDARIN,)
        other = next((each for each in across if view.stored.units(each) and each in canvas.plan.blocks), None)
        if other and not held:
            canvas.pointing.cut = side, at
            canvas.move_to(canvas.cell_in(None, reshaping.matching_cut(view, side, at, other), other))
            self.desk.said.emit(_("Press it again to split this side at the caret, which you can move. Esc cancels."))
            return
        cuts = dict([held] if held else []) | {side: at}
        if other and side is first:  # back on the first side, so the other is not to be split
            cuts[other] = len(view.pair.units(other))
        self.desk.reshape(on_project(reshaping.split, view.number, view.pair, cuts))

    def take(self, key: str) -> bool:
        """Whether a key picked a lettered place. A letter that stands nowhere does nothing, and is no command."""
        pointing = self.canvas.pointing
        hint = next((each for each in pointing.hints if each.key == key), None)
        if hint is None:
            return bool(pointing.hints) and key.removeprefix("Shift+") in set(hints.LETTERS.upper())
        if hint.is_gap:
            self.cancel()
            self.canvas.move_to(self.canvas.cell_in(None, hint.span[0], hint.side))
            self._edit(pair_edits.toggle_boundary, layer=PHRASES[hint.side], at=hint.span[0])
        elif pointing.anchor and pointing.anchor[0] is not hint.side:
            self._link_to(hint.side, hint.span)
        else:
            self._hold(hint.side, hint.span)
        return True

    def cancel(self) -> None:
        """Back to the phrase that was held."""
        pointing = self.canvas.pointing
        anchor, waiting = pointing.anchor, pointing.hints or pointing.cut
        pointing.anchor, pointing.hints, pointing.cut = None, (), None
        if anchor:
            self.canvas.move_to(self.canvas.cell_in(None, anchor[1][0], anchor[0]))
        if waiting:
            self.desk.said.emit("")
        self.canvas.update()
