"""Learning the spacing from the starter list's model-labelled sentences."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from annotator.corpus.layers import BREAK, JOIN, WORDS, Key, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.interface import Draft
from annotator.engines.phrases.features import clauses, gap_features
from annotator.engines.phrases.logistic import Features, fit

_MUST, _NEVER = "|", " "


def _labelled(side: Side, spaced: str, draft_of: Callable[[Pair], Draft]) -> Iterator[tuple[Features, str]]:
    words = re.split("[|/ ]", spaced)
    marks = dict(zip(accumulate(map(len, words)), re.findall("[|/ ]", spaced), strict=False))
    text = "".join(words)
    cuts: dict[Key, str] = {(at,): BREAK if at in marks else JOIN for at in range(1, len(text))}
    for clause in clauses(draft_of(Pair({side: text}).deciding(WORDS[side], cuts)), side):
        for number in range(1, len(clause)):
            yield gap_features(clause, number), marks[clause[number].start]


def train_spacing(rows: Sequence[Sequence[str]], draft_of: Callable[[Pair], Draft]) -> dict[str, dict[str, float]]:
    """Two models, since many gaps are free: that a gap must be a break, and that it must not."""
    gaps = [
        gap
        for row in rows
        for side, spaced in zip((Side.TAIWANESE, Side.MANDARIN), row, strict=True)
        for gap in _labelled(side, spaced, draft_of)
    ]
    return {
        name: fit([(features, mark == wanted) for features, mark in gaps])
        for name, wanted in (("must", _MUST), ("never", _NEVER))
    }
