"""How the units of two wordings correspond."""

from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotator.corpus.layers import Span
from annotator.script.units import Unit


class Hunk(NamedTuple):
    old: Span
    new: Span


def hunks(old: Sequence[Unit], new: Sequence[Unit]) -> list[Hunk]:
    """The stretches that differ, in order. One side of a hunk is empty for an insertion or deletion."""
    found: list[Hunk] = []
    for edit in Levenshtein.opcodes([unit.key for unit in old], [unit.key for unit in new]):
        if edit.tag == "equal":
            continue
        old_start, new_start = edit.src_start, edit.dest_start
        if found and found[-1].old[1] == old_start and found[-1].new[1] == new_start:
            joined = found.pop()
            old_start, new_start = joined.old[0], joined.new[0]
        found.append(Hunk((old_start, edit.src_end), (new_start, edit.dest_end)))
    return found


def anchored(changes: Sequence[Hunk], old_length: int) -> list[Hunk]:
    """Widen insertions and deletions by a neighbour, so that there is text to point at on both sides."""
    found: list[Hunk] = []
    for (old_start, old_end), (new_start, new_end) in changes:
        if old_start == old_end or new_start == new_end:
            if old_start > 0:
                old_start, new_start = old_start - 1, new_start - 1
            elif old_end < old_length:
                old_end, new_end = old_end + 1, new_end + 1
            else:
                continue
        if found and found[-1].old[1] > old_start:
            joined = found.pop()
            old_start, new_start = joined.old[0], joined.new[0]
        found.append(Hunk((old_start, old_end), (new_start, new_end)))
    return found


def corresponding(old: Sequence[Unit], new: Sequence[Unit], at: int) -> int:
    """Where the gap before an old unit stands in a new wording. What was inserted there comes before it."""
    starts = UnitMap(hunks(old, new), len(old)).starts
    return next((starts[each] for each in range(at, len(old)) if each in starts), len(new)) if at or not old else 0


class UnitMap:
    """Where each old unit and each old boundary stands after some changes."""

    def __init__(self, changes: Sequence[Hunk], old_length: int) -> None:
        self.same: dict[int, int] = {}  # untouched units
        self.starts: dict[int, int] = {}  # a boundary as the start of a span
        self.ends: dict[int, int] = {}  # and as the end of one; the two differ around an insertion
        position = shift = 0
        for (old_start, old_end), (new_start, new_end) in [*changes, Hunk((old_length, old_length), (0, 0))]:
            for index in range(position, old_start):
                self.same[index] = self.starts[index] = index + shift
                self.ends[index + 1] = index + shift + 1
            if old_end - old_start == new_end - new_start:
                for index in range(old_start, old_end):
                    self.starts[index], self.ends[index + 1] = index + shift, index + shift + 1
            elif old_start < old_end and new_start < new_end:
                self.starts[old_start], self.ends[old_end] = new_start, new_end
            position, shift = old_end, new_end - old_end

    def untouched(self, start: int, end: int) -> Span | None:
        """Where a span went, if nothing in it changed."""
        if all(index in self.same for index in range(start, end)):
            new_start, new_end = self.same[start], self.same[end - 1] + 1
            if new_end - new_start == end - start:
                return new_start, new_end
        return None

    def remains(self, start: int, end: int) -> Span | None:
        """What is left of a span, however it was reworded."""
        new_start = next((self.starts[at] for at in range(start, end) if at in self.starts), None)
        new_end = next((self.ends[at] for at in range(end, start, -1) if at in self.ends), None)
        return None if new_start is None or new_end is None or new_start >= new_end else (new_start, new_end)
