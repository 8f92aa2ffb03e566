"""The candidates of a text, each with a first guess by the noisy channel."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

from annotator.engines.proofreading.spelling.candidates import Candidate, Misspellings, Origin, merged
from annotator.engines.proofreading.spelling.clauses import Clause, Edit, applied
from annotator.engines.proofreading.spelling.experience import Experience
from annotator.engines.proofreading.spelling.fluency import CONTEXT, Fluency, Gains
from annotator.lexicon.lexicon import Lexicon

_HOPELESS = -3.0  # a first guess under this, in log10 odds, is dropped
_HOPELESS_ALONE = -5.0  # the same, before the neighbours have been mended


@dataclass(slots=True)
class Weighed:
    clause: Clause
    candidate: Candidate
    gains: Gains
    rate: float  # log10
    before: str = ""  # the clause on either side, as the first guesses mend it
    after: str = ""
    broken_word: int = 0  # the length of a standard word that the change would break up
    careful_words: int = 0  # in the whole text

    @property
    def guess(self) -> float:
        """The noisy channel's log10 odds that the candidate is meant. The ranker starts from this."""
        return self.gains.mean + self.rate

    @property
    def is_tempting(self) -> bool:
        """Whether confirming the text without it counts as a refusal. That must not depend on the ranker, which
        learns from refusals.
        """
        return self.guess > 0 or self.is_projects

    @property
    def is_projects(self) -> bool:
        return not self.candidate.origins.isdisjoint((Origin.LEARNT, Origin.WIDENED))


class Hand(NamedTuple):
    """What a whole text shows of its writer."""

    slips: list[Weighed]  # the first guesses that do not overlap, likeliest first
    careful: set[str]  # words that are spelt as only a careful writer would


class Surveyor:
    def __init__(self, lexicon: Lexicon, fluency: Fluency, misspellings: Misspellings, experience: Experience) -> None:
        self._lexicon, self._fluency, self._misspellings, self._experience = lexicon, fluency, misspellings, experience

    def survey(self, clauses: Sequence[Clause]) -> tuple[list[list[Weighed]], Hand]:
        """The candidates of each clause, and what they all show of the writer."""
        hand, by_clause = Hand([], set()), []
        for clause in clauses:
            boundaries = self._fluency.words.boundaries(clause.text)
            words = (clause.text[start:end] for start, end in pairwise(boundaries))
            hand.careful.update(filter(self._misspellings.shows_care, words))
            weighed = self._weighed(clause, boundaries)
            slips = _apart([each for each in weighed if each.guess > -1])
            hand.slips.extend(slips)
            self._mend_neighbours(weighed, [each.candidate.edit for each in slips if each.guess > 0])
            by_clause.append([each for each in weighed if each.guess > _HOPELESS or each.is_projects])
        for each in chain(*by_clause):
            each.broken_word, each.careful_words = self._broken_word(each), len(hand.careful)
        hand.slips.sort(key=lambda each: -each.guess)
        return by_clause, hand

    def _broken_word(self, each: Weighed) -> int:
        around, before, after = self._fluency.words.standard_word_around, each.before[-CONTEXT:], each.after[:CONTEXT]
        was = around(before, each.candidate.old, after)
        return was if was and was > around(before, each.candidate.edit.new, after) else 0

    def _weighed(self, clause: Clause, boundaries: Sequence[int]) -> list[Weighed]:
        offers = self._misspellings.offers(clause.text, boundaries)
        offers += self._experience.offers(clause.text, boundaries, self._fluency.words)
        found = []
        for candidate in merged(clause, offers):
            if (
                Origin.LEARNT in candidate.origins
                or fits_reading(self._lexicon, clause, candidate.edit, candidate.edit.new) is not False
            ):
                rate = max(offer.rate for offer in candidate.offers)
                each = Weighed(clause, candidate, self._fluency.gains_of(clause.text, candidate.edit), rate)
                if each.guess > _HOPELESS_ALONE or each.is_projects:
                    found.append(each)
        return found

    def _mend_neighbours(self, weighed: Sequence[Weighed], slips: Sequence[Edit]) -> None:
        """Misspellings come in crowds, and one hides the next. So each is weighed again among mended neighbours."""
        reach = 2 * CONTEXT
        for each in weighed:
            text, (start, end, new) = each.clause.text, each.candidate.edit
            first, last = max(start - reach, 0), end + reach
            left = [
                Edit(slip.start - first, slip.end - first, slip.new)
                for slip in slips
                if first <= slip.start and slip.end <= start
            ]
            right = [
                Edit(slip.start - end, slip.end - end, slip.new)
                for slip in slips
                if end <= slip.start and slip.end <= last
            ]
            each.before, each.after = applied(text[first:start], left), applied(text[end:last], right)
            if left or right:
                each.gains = self._fluency.gains(each.before, each.candidate.old, new, each.after)


def fits_reading(lexicon: Lexicon, clause: Clause, edit: Edit, wording: str) -> bool | None:
    """Whether a wording can be read as the author reads that place; None if the author gives no reading."""
    readings = clause.readings[edit.start : edit.end]
    if not readings or not all(readings):
        return None
    return len(wording) == len(readings) and all(
        reading in lexicon.readings(character) for character, reading in zip(wording, readings, strict=True)
    )


def _apart(weighed: Sequence[Weighed]) -> list[Weighed]:
    chosen, taken = [], set[int]()
    for each in sorted(weighed, key=lambda each: -each.guess):
        places = range(each.candidate.edit.start, each.candidate.edit.end)
        if taken.isdisjoint(places):
            chosen.append(each)
            taken.update(places)
    return chosen
