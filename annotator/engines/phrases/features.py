"""What the spacing models see at a gap between two words."""

from collections.abc import Sequence
from typing import NamedTuple

from annotator.corpus.layers import WORDS, Layer, Side
from annotator.engines.core.interface import Draft


class Word(NamedTuple):
    start: int
    size: int
    text: str
    tag: str


_EDGE = Word(0, 0, "", "$")


def clauses(draft: Draft, side: Side) -> list[list[Word]]:
    units, tags = draft.pair.units(side), draft.values(Layer.POS if side is Side.TAIWANESE else Layer.MANDARIN_POS)
    found: list[list[Word]] = [[]]
    for (start, end), text in zip(draft.spans(WORDS[side]), draft.words(side), strict=True):
        if units[start].spoken:
            found[-1].append(Word(start, end - start, text, tags.get((start, end), "")))
        elif found[-1]:
            found.append([])
    return [clause for clause in found if clause]


def gap_features(clause: Sequence[Word], number: int) -> dict[str, float]:
    """For the gap before word `number`. The two languages share them, as they share most of their grammar."""
    left, right = clause[number - 1], clause[number]
    before = clause[number - 2] if number > 1 else _EDGE
    after = clause[number + 1] if number + 1 < len(clause) else _EDGE
    left_size, right_size = min(left.size, 3), min(right.size, 3)
    behind, ahead = min(right.start - clause[0].start, 5), min(clause[-1].start + clause[-1].size - right.start, 5)
    names = (
        "bias", f"sizes:{left_size}{right_size}", f"behind:{behind}", f"ahead:{ahead}",
        f"left:{left.text}", f"right:{right.text}", f"last:{left.text[-1]}", f"first:{right.text[0]}",
        f"left-tag:{left.tag}", f"right-tag:{right.tag}", f"tags:{left.tag} {right.tag}",
        f"left-sized:{left.tag}{left_size}", f"right-sized:{right.tag}{right_size}",
        f"left-class:{left.tag[:1]}{left_size}", f"right-class:{right.tag[:1]}{right_size}",
        f"classes:{left.tag[:1]}{right.tag[:1]}", f"sized-classes:{left.tag[:1]}{right.tag[:1]}{left_size}{right_size}",
        f"before:{before.tag[:1]}{left.tag[:1]}{left_size}", f"after:{right.tag[:1]}{right_size}{after.tag[:1]}",
        f"left-word:{left.text} {right.tag[:1]}", f"right-word:{left.tag[:1]} {right.text}",
        f"next-tag:{after.tag}", f"previous-tag:{before.tag}",
    )  # fmt: skip
    return dict.fromkeys(names, 1.0)
