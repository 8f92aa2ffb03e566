"""A person's changes to a sentence alignment. None loses a sentence or changes their order."""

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
