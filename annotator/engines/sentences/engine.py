"""Aligning the sentences of a document and its translation, by length and by how alike they are once translated."""

from collections.abc import Callable, Sequence
from math import inf, log
from typing import NamedTuple

from rapidfuzz.distance import Indel

from annotator.corpus.layers import Side
from annotator.corpus.pair import Pair
from annotator.engines.suite import Suite
from annotator.engines.translation.engine import translate_words

_SHAPES = ((1, 1), (1, 0), (0, 1), (1, 2), (2, 1))
_CHANCE = 0.22  # unrelated sentences are about this alike
_BAND = 150  # sentences by which the two may drift from the diagonal
DOUBTFUL_BELOW = 0.45


class Bead(NamedTuple):
    mandarin: tuple[str, ...]
    other: tuple[str, ...]
    similarity: float = 0.0


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def comparable(suite: Suite, side: Side, text: str) -> tuple[str, str]:
    """A sentence in Han characters, and as Mandarin might word it."""
    draft = suite.draft(Pair({side: text}))
    written = _letters("".join(draft.characters(side)))
    if side is not Side.TAIWANESE or not written:
        return written, written
    return written, _letters("".join(word.value for word in translate_words(draft, side, Side.MANDARIN, "default")))


def align_sentences(
    suite: Suite, mandarin: Sequence[str], other: Sequence[str], side: Side, progress: Callable[[float], None]
) -> list[Bead]:
    left, right = [comparable(suite, Side.MANDARIN, text)[0] for text in mandarin], []
    for done, text in enumerate(other):
        progress(0.7 * done / len(other))
        right.append(comparable(suite, side, text))

    def similarity(i: int, j: int, up: int, back: int) -> tuple[float, int]:
        own, (written, translated) = "".join(left[i - up : i]), map("".join, zip(*right[j - back : j], strict=True))
        alike = max(Indel.normalized_similarity(own, written), Indel.normalized_similarity(own, translated))
        return alike - 0.1 * abs(log((len(own) + 3) / (len(written) + 3))), len(own) + len(written)

    rows: list[dict[int, tuple[float, int, int]]] = []
    width = _BAND + abs(len(left) - len(right)) // 2 + len(right) // max(len(left), 1)
    for i in range(len(left) + 1):
        progress(0.7 + 0.3 * i / (len(left) + 1))
        centre, row = i * len(right) // max(len(left), 1), dict[int, tuple[float, int, int]]()
        rows.append(row)
        for j in range(max(0, centre - width), min(len(right), centre + width) + 1):
            best = (0.0 if i == j == 0 else -inf, 0, 0)
            for up, back in _SHAPES:
                if i >= up and (before := rows[i - up].get(j - back)):
                    gain = -0.5
                    if (
                        up and back
                    ):  # in proportion to the length, so that joining two sentences gains nothing by itself
                        alike, size = similarity(i, j, up, back)
                        gain = (alike - _CHANCE) * size - 2.5 * (up + back - 2)
                    best = max(best, (before[0] + gain, up, back))
            row[j] = best
    beads, i, j = [], len(left), len(right)
    while i or j:
        _score, up, back = rows[i][j]
        beads.append(
            Bead(
                tuple(mandarin[i - up : i]),
                tuple(other[j - back : j]),
                similarity(i, j, up, back)[0] if up and back else 0.0,
            )
        )
        i, j = i - up, j - back
    return beads[::-1]
