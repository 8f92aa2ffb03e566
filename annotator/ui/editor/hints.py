"""Letters on phrases and gaps, so that one key picks a place however far it is from the cursor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from annotator.corpus.layers import PHRASES, Side, Span
from annotator.ui.editor.layout import Layout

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


def on_phrases(plan: Layout, held: tuple[Side, int], across: tuple[Side, int]) -> list[Hint]:
    """Small letters on the other side, to link to. Capitals on the held phrase's side, to hold another."""
    return [
        hint
        for letters, (side, near) in ((LETTERS, across), (LETTERS.upper(), held))
        for hint in _lettered(letters, side, plan.spoken_phrases(side), near)
    ]


def on_gaps(plan: Layout, *places: tuple[Side, int]) -> list[Hint]:
    """Between words: small letters on the first side, and capitals on the second."""
    found: list[Hint] = []
    for letters, (side, near) in zip((LETTERS, LETTERS.upper()), places, strict=False):
        units, view = plan.view.pair.units(side), plan.view
        starts = {start for start, _end in (*view.words.get(side, ()), *view.spans[PHRASES[side]]) if start}
        gaps = [(at, at) for at in starts if units[at].spoken and units[at - 1].spoken]
        found += _lettered(letters, side, sorted(gaps), near)
    return found
