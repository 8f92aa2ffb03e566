"""Spacing both sides of a pair together, so that their phrases correspond where the translation allows."""

from collections.abc import Mapping, Sequence
from math import exp, log
from typing import NamedTuple

from rapidfuzz.distance import Indel

from annotator.corpus.layers import BREAK, PHRASES, Side
from annotator.engines.core.interface import Draft
from annotator.engines.phrases.features import Word, clauses, gap_features
from annotator.engines.phrases.logistic import chance_of, odds_of
from annotator.engines.translation.blocks import symbols
from annotator.script.units import Gap, Kind, Unit

OTHER_SIDE = {Side.TAIWANESE: Side.MANDARIN, Side.MANDARIN: Side.TAIWANESE}
# Scores are natural logarithms of odds.
_LENGTH = {1: -0.7, 2: 0.0, 3: 0.2, 4: 0.2, 5: -0.3, 6: -1.2, 7: -2.5}
_PER_EXTRA_UNIT = -3.0
_MOST_WORDS = 7
_TWIN_SHARE = 0.35  # of a gap's score that comes from the same gap on the other side
_INSIDE_WORD = -2.0  # a twin that lies inside a word
_DECIDED = 8.0  # a twin that a person decided
_TYPED = 1.5  # a space beside a romanised word, in a text that its author spaced
_LEAN = -0.4  # toward a break, where either would do
# The LangGeh paper's own habits, in gaps that the models leave open.
_COMPOUND, _NOUNS = -1.0, frozenset({"Na", "Nb", "Nc", "Nv", "A"})
_APART, _FUNCTION_WORDS = 1.0, frozenset({"SHI", "P", "Cab", "Cbb", "Caa"})


class Risk(NamedTuple):
    """The chances that a gap must be a break, and that it must not be one."""

    must: float
    never: float
    habit: float  # what is usual if neither

    @property
    def lead(self) -> float:
        return log((1.001 - self.never) / (1.001 - self.must)) + self.habit


class Spacing(NamedTuple):
    clauses: Mapping[Side, list[list[Word]]]
    risks: Mapping[Side, Mapping[int, Risk]]
    twins: Mapping[Side, Mapping[int, int]]  # the gap on the other side that parts the same things

    @classmethod
    def of(cls, draft: Draft) -> "Spacing":
        model = draft.knowledge.lexicon.models.table("spacing")
        found = {side: clauses(draft, side) if draft.pair.units(side) else [] for side in OTHER_SIDE}
        risks: dict[Side, dict[int, Risk]] = {side: {} for side in found}
        for side, own in found.items():
            for clause in own:
                for number in range(1, len(clause)):
                    features = gap_features(clause, number)
                    must, never = (chance_of(odds_of(model[name], features)) for name in ("must", "never"))
                    risks[side][clause[number].start] = Risk(must, never, _habit(clause[number - 1], clause[number]))
        twins = _twins(*(symbols(draft.characters(side)) for side in OTHER_SIDE)) if all(found.values()) else {}
        return cls(found, risks, {Side.TAIWANESE: twins, Side.MANDARIN: {m: t for t, m in twins.items()}})

    def followed(self, draft: Draft, side: Side) -> dict[int, str]:
        """What a person decided at each gap's twin."""
        decided = draft.pair.decided(PHRASES[OTHER_SIDE[side]])
        return {at: decided[(twin,)] for at, twin in self.twins[side].items() if (twin,) in decided}

    def chances_of_break(self, draft: Draft, side: Side, followed: Mapping[int, str]) -> dict[int, float]:
        others, spaces = self.risks[OTHER_SIDE[side]], _authors_spaces(draft.pair.units(side))
        units = draft.pair.units(OTHER_SIDE[side])

        def lead(at: int) -> float:
            own, twin = self.risks[side][at].lead + _TYPED * (at in spaces), self.twins[side].get(at)
            if twin is None or not (units[twin - 1].spoken and units[twin].spoken):
                return own
            if at in followed:
                return own + (_DECIDED if followed[at] == BREAK else -_DECIDED)
            return own + _TWIN_SHARE * ((others[twin].lead if twin in others else _INSIDE_WORD) - own)

        chances: dict[int, float] = {}
        for clause in self.clauses[side]:
            gaps = [word.start for word in clause[1:]]
            chances |= zip(gaps, _shares([word.size for word in clause], list(map(lead, gaps))), strict=True)
        return chances


def _authors_spaces(units: Sequence[Unit]) -> set[int]:
    """The typed spaces, if one between Han characters shows that they are more than spelling."""
    spaces = {at for at in range(1, len(units)) if units[at].gap is Gap.SPACE}
    return spaces if any(units[at - 1].kind is units[at].kind is Kind.HAN for at in spaces) else set()


def _habit(left: Word, right: Word) -> float:
    if left.tag in _NOUNS and right.tag in _NOUNS:
        return _LEAN + _COMPOUND
    return _LEAN + _APART * (left.tag in _FUNCTION_WORDS and right.size > 1)


def _twins(taiwanese: str, mandarin: str) -> dict[int, int]:
    """Gaps in and beside shared characters, and in stretches of one length between those."""
    twins: dict[int, int] = {}
    unsure = set[int]()  # where Mandarin has more, which could go with either neighbour
    last_t = last_m = 0
    for t, m, size in Indel.opcodes(taiwanese, mandarin).as_matching_blocks():
        if t - last_t == m - last_m:
            twins |= zip(range(last_t, t), range(last_m, m), strict=True)
        elif t == last_t:
            unsure.add(t)
        elif m == last_m:
            unsure |= {last_t, t}
        twins |= {t + step: m + step for step in range(size + 1)}
        last_t, last_m = t + size, m + size
    return {t: m for t, m in twins.items() if t not in unsure and 0 < t < len(taiwanese) and 0 < m < len(mandarin)}


def _shares(sizes: Sequence[int], leads: Sequence[float]) -> list[float]:
    """For each gap of a clause, its share of all the ways to space the clause, each weighed by its phrases."""

    def sweep(sizes: Sequence[int], leads: Sequence[float]) -> list[float]:
        totals = [0.0]
        for end in range(1, len(sizes) + 1):
            ways, size, joined = [], 0, 0.0
            for start in reversed(range(max(0, end - _MOST_WORDS), end)):
                size += sizes[start]
                ways.append(totals[start] + _LENGTH.get(size, _PER_EXTRA_UNIT * (size - 6)) - joined)
                joined += leads[start - 1] if start else 0.0
            best = max(ways)
            totals.append(best + log(sum(exp(way - best) for way in ways)))
        return totals

    forward, backward = sweep(sizes, leads), sweep(sizes[::-1], leads[::-1])[::-1]
    return [exp(forward[at] + backward[at] - forward[-1]) for at in range(1, len(sizes))]
