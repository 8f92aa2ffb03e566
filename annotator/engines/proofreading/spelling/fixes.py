"""Finding, in a text and its correction, the whole words that were changed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from annotator.corpus.diff import UnitMap, anchored, hunks
from annotator.corpus.layers import Side
from annotator.corpus.pair import Pair
from annotator.engines.proofreading.spelling.clauses import OTHER, Clause, Edit, applied, characters
from annotator.engines.proofreading.spelling.fluency import WordTable

_COMMON = -4.0  # the log10 probability of a word that is often used by itself
_LONGEST_FIX = 8  # characters; a longer change is a rewriting that will not recur


class Fix(NamedTuple):
    """A correction of whole words."""

    start: int
    old: str
    new: str
    new_start: int  # in the corrected clause


def corrections(before: Pair, after: Pair, clauses: Sequence[Clause]) -> Iterator[tuple[Clause, list[Edit], list[int]]]:
    """Each clause with its edits, and the units that it became. Punctuation is left out of the comparison."""
    old, new = ([at for at, unit in enumerate(pair.units(Side.TAIWANESE)) if unit.spoken] for pair in (before, after))
    old_units, new_units = ([unit for unit in pair.units(Side.TAIWANESE) if unit.spoken] for pair in (before, after))
    changes = hunks(old_units, new_units)
    order = {at: number for number, at in enumerate(old)}
    moved = UnitMap(changes, len(old))
    for clause in clauses:
        first = order[clause.offset]
        if remains := moved.remains(first, first + len(clause.text)):
            # An insertion at either end belongs to the clause if no punctuation parts the two.
            start, end = remains
            while start > moved.ends.get(first, start if first else 0) and new[start - 1] == new[start] - 1:
                start -= 1
            last = first + len(clause.text)
            while end < moved.starts.get(last, end if last < len(old) else len(new)) and new[end] == new[end - 1] + 1:
                end += 1
            own = anchored(hunks(old_units[first:last], new_units[start:end]), len(clause.text))
            edits = [Edit(*was, characters(new_units[start + now[0] : start + now[1]])) for was, now in own]
            yield clause, edits, new[start:end]


def whole_word_fixes(text: str, edits: Sequence[Edit], words: WordTable) -> list[Fix]:
    """A person's edits, cut and widened to the boundaries that the text has both before and after them."""
    corrected = applied(text, edits)
    moved: dict[int, int] = {}  # where each gap of the text went, if it lasted
    shift = at = 0
    for start, end, new in [*sorted(edits), Edit(len(text), len(text), "")]:
        moved |= {gap: gap + shift for gap in range(at, start + 1)}
        if len(new) == end - start:
            # Two characters that changed together are one word, unless each is a common word by itself.
            common = [words.get(character).score > _COMMON for character in new]
            ends = set(words.boundaries(new))
            for step in range(1, len(new)):
                left_whole = step - 1 not in ends or common[step - 1]
                right_whole = step + 1 not in ends or common[step]
                if left_whole and right_whole:
                    moved[start + step] = start + step + shift
        shift, at = shift + len(new) - (end - start), end
    after = set(words.boundaries(corrected))
    shared = [gap for gap in words.boundaries(text) if moved.get(gap) in after]
    fixes = []
    for start, end in pairwise(shared):
        old, new = text[start:end], corrected[moved[start] : moved[end]]
        if new and new != old and OTHER not in old and max(len(old), len(new)) <= _LONGEST_FIX:
            fixes.append(Fix(start, old, new, moved[start]))
    return fixes
