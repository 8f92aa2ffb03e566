"""Letters on phrases and gaps, so that one key picks a place however far it is from the cursor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from annotator.corpus.layers import PHRASES, Side, Span
from annotator.ui.editor.cursor import opposite
from annotator.ui.editor.layout import Layout
from annotator.ui.editor.rows import Cell

LETTERS = "abcdefghijkmnopqrstuvwxyz"  # L is the key that links, and small it looks like 1


class Hint(NamedTuple):
    letter: str
    side: Side
    span: Span  # a phrase; empty for the gap before a unit

    @property
    def key(self) -> str:
        return f"Shift+{self.letter}" if self.letter.isupper() else self.letter.upper()

    @property
    def is_gap(self) -> bool:
        return self.span[0] == self.span[1]


def _lettered(letters: str, side: Side, spans: Sequence[Span], near: int) -> Iterator[Hint]:
    """Where letters run out, the places nearest to a unit get them."""
    nearest = sorted(sorted(spans, key=lambda span: abs(span[0] - near))[: len(letters)])
    return (Hint(letter, side, span) for letter, span in zip(letters, nearest, strict=False))


def on_phrases(plan: Layout, side: Side, held: Span) -> list[Hint]:
    """Small letters on the other side, to link to. Capitals on the held phrase's side, to hold another."""
    across = opposite(plan, plan.blocks[side].text[held[0]])
    return [
        *_lettered(LETTERS, across.row.side, plan.spoken_phrases(across.row.side), across.span[0]),
        *_lettered(LETTERS.upper(), side, plan.spoken_phrases(side), held[0]),
    ]


def on_gaps(plan: Layout, cell: Cell) -> list[Hint]:
    """Between words: small letters in the Taiwanese, and capitals in the Mandarin."""
    view, found = plan.view, list[Hint]()
    near = {each.row.side: each.span[0] for each in (opposite(plan, cell), cell)}
    for letters, side in ((LETTERS, Side.TAIWANESE), (LETTERS.upper(), Side.MANDARIN)):
        units, spans = view.pair.units(side), (*view.words.get(side, ()), *view.spans.get(PHRASES[side], ()))
        gaps = {(at, at) for at, _end in spans if at and units[at].spoken and units[at - 1].spoken}
        found += _lettered(letters, side, sorted(gaps), near.get(side, 0))
    return found
