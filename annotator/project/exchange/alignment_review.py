"""A person's changes to a sentence alignment. None loses any text or changes its order."""

from annotator.engines.sentences.engine import Bead

_CHECKED = 1.0  # the similarity of a row that a person arranged
_NONE: tuple[str, ...] = ()


def _with(beads: list[Bead], start: int, end: int, *rows: tuple[tuple[str, ...], tuple[str, ...]]) -> list[Bead]:
    return [
        *beads[:start],
        *(Bead(mandarin, other, _CHECKED) for mandarin, other in rows if mandarin or other),
        *beads[end:],
    ]


def merged(beads: list[Bead], at: int) -> list[Bead]:
    if at + 1 >= len(beads):
        return beads
    return _with(
        beads, at, at + 2, (beads[at].mandarin + beads[at + 1].mandarin, beads[at].other + beads[at + 1].other)
    )


def parted(beads: list[Bead], at: int) -> list[Bead]:
    """The first sentences of both sides, then the rest; or of a single pair, each sentence alone."""
    mandarin, other, _similarity = beads[at]
    if len(mandarin) == len(other) == 1:
        return _with(beads, at, at + 1, (mandarin, ()), ((), other))
    return _with(beads, at, at + 1, (mandarin[:1], other[:1]), (mandarin[1:], other[1:]))


def _cut(sentences: tuple[str, ...], offset: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """`offset` counts characters in the sentences, with one between each two."""
    before, after = [], []
    for sentence in sentences:
        before.append(sentence[: max(offset, 0)].strip())
        after.append(sentence[max(offset, 0) :].strip())
        offset -= len(sentence) + 1
    return tuple(filter(None, before)), tuple(filter(None, after))


def cut_at(beads: list[Bead], at: int, mandarin: int, other: int) -> list[Bead]:
    """Split a row at a point in each side, even inside a sentence."""
    left, right = _cut(beads[at].mandarin, mandarin), _cut(beads[at].other, other)
    return _with(beads, at, at + 1, (left[0], right[0]), (left[1], right[1]))


def shifted(beads: list[Bead], at: int, mandarin: bool, down: bool) -> list[Bead]:
    """Move one side's last sentence to the row below, or its first to the row above."""
    first = at if down else at - 1
    upper, lower = (
        list[tuple[str, ...]](beads[each][:2]) if 0 <= each < len(beads) else [_NONE, _NONE]
        for each in (first, first + 1)
    )
    side = 0 if mandarin else 1
    both, cut = upper[side] + lower[side], len(upper[side]) + (-1 if down else 1)
    if not beads[at][side]:
        return beads
    upper[side], lower[side] = both[:cut], both[cut:]
    return _with(beads, max(first, 0), first + 2, (upper[0], upper[1]), (lower[0], lower[1]))
