"""The speller at work on a pair: what to change or doubt, and what its confirmation teaches."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from annotator.base.i18n import N_, _
from annotator.corpus.layers import Side
from annotator.corpus.pair import Pair
from annotator.engines.core.habits import correction, learnt_reason, times_corrected
from annotator.engines.core.interface import Handiwork, Knowledge
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import CHOICES, Choice
from annotator.engines.proofreading.spelling import ranker
from annotator.engines.proofreading.spelling.candidates import Candidate, Misspellings, Origin
from annotator.engines.proofreading.spelling.clauses import (
    OTHER,
    Clause,
    Edit,
    applied,
    clauses_of,
    is_right,
)
from annotator.engines.proofreading.spelling.evidence import Evidence
from annotator.engines.proofreading.spelling.experience import Experience, lessons
from annotator.engines.proofreading.spelling.fixes import corrections, whole_word_fixes
from annotator.engines.proofreading.spelling.fluency import Fluency, WordTable
from annotator.engines.proofreading.spelling.guarantees import overruled
from annotator.engines.proofreading.spelling.survey import Surveyor, Weighed
from annotator.engines.proofreading.suggestion import (
    CHANGED_FROM,
    DOUBTED_FROM,
    Suggestion,
    is_rewritten,
    rejected_units,
)
from annotator.lexicon.lexicon import Lexicon

_SIDE = Side.TAIWANESE
_WORDINGS = "spelling/wordings"  # a corrected word and its correction -> that correction as it was typed
_SURE = 0.99  # nothing is certain until a person has seen it
_SURELY_WRONG = 0.9
_WORTH_LISTING = 0.01  # the confidence of an alternative
_REASONS = {
    Origin.USUAL: N_("The standard spelling of a word that is often written so"),
    Origin.VARIANT: N_("The Ministry's standard characters"),
    Origin.FORM: N_("The traditional form of this character"),
    Origin.PART: N_("The standard character in words like this"),
    Origin.MEANING: N_("The Taiwanese for this Mandarin word"),
    Origin.OCCASIONAL: N_("The standard spelling of a word that is sometimes written so"),
    Origin.SOUND: N_("Sounds alike, and fits the sentence better"),
}


class _Models(NamedTuple):
    fluency: Fluency
    misspellings: Misspellings
    weights: dict[str, float]


def _models(lexicon: Lexicon) -> _Models:
    if __name__ not in lexicon.cache:
        tables = lexicon.models.table("spelling")
        words = WordTable(tables["words"])
        fluency = Fluency(words, lexicon.models.language_model)
        lexicon.cache[__name__] = _Models(fluency, Misspellings(tables, words), dict(tables["ranker"]))
    models: _Models = lexicon.cache[__name__]
    return models


class _Judged(NamedTuple):
    chance: float
    weighed: Weighed

    @property
    def edit(self) -> Edit:
        return self.weighed.candidate.edit

    @property
    def places(self) -> range:
        """In the units of the pair."""
        return range(self.weighed.clause.offset + self.edit.start, self.weighed.clause.offset + self.edit.end)


class Speller:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge, self._lexicon, self._memory = knowledge, knowledge.lexicon, knowledge.memory

    @cached_property
    def _models(self) -> _Models:
        return _models(self._lexicon)

    def suggest(self, pair: Pair, readings: Sequence[str], settled: Collection[int]) -> list[Suggestion]:
        """Both changes and doubts, none of which touches a `settled` unit."""
        if not (clauses := clauses_of(pair.units(_SIDE), readings)):
            return []
        spared = {*settled, *self._own_words(clauses)}
        judged = [
            each
            for each in self._judged(clauses, pair.text(Side.MANDARIN))
            if each.chance >= _WORTH_LISTING and spared.isdisjoint(each.places) and not self._is_switched_off(each)
        ]
        at_place: dict[int, list[_Judged]] = {}
        for each in judged:
            for at in each.places:
                at_place.setdefault(at, []).append(each)
        found, taken = [], set[int]()
        for each in sorted(judged, key=lambda each: -each.chance):
            if each.chance >= DOUBTED_FROM and taken.isdisjoint(each.places):
                wider = [
                    other
                    for other in at_place[each.places[0]]
                    if _takes_in(other, each) and taken.isdisjoint(other.places)
                ]
                best = max(wider, key=lambda other: (len(other.places), other.chance))
                taken.update(best.places)
                found.append(self._suggestion(pair, best, at_place))
        return sorted(found, key=lambda suggestion: suggestion.span)

    def _judged(self, clauses: Sequence[Clause], mandarin: str) -> Iterator[_Judged]:
        (fluency, misspellings, weights), experience = self._models, Experience(self._memory)
        evidence = Evidence(self._lexicon, fluency, misspellings, experience, self._knowledge.keeps_authors_spelling)
        for rivals, features in evidence.of(clauses, mandarin):
            chances = ranker.chances(weights, features)
            for chance, weighed in zip(chances, rivals, strict=True):
                yield _Judged(overruled(chance, sum(chances) - chance, weighed, experience), weighed)

    def _own_words(self, clauses: Sequence[Clause]) -> Iterator[int]:
        """The units of words that the user's own lists have, and that are therefore right."""
        vocabulary = self._lexicon.vocabulary(_SIDE)
        for text, offset, *_rest in clauses if vocabulary.own else ():
            for start in range(len(text)):
                for word in vocabulary.opening(text[start : start + vocabulary.longest]):
                    if len(word) > 1 and word in vocabulary.own:
                        yield from range(offset + start, offset + start + len(word))

    def _is_switched_off(self, each: _Judged) -> bool:
        candidate = each.weighed.candidate
        wordings = [(offer.old, self._typed(offer.old, offer.new)) for offer in candidate.offers]
        wordings.append((candidate.old, each.edit.new))
        return any((_SIDE, old, new) in self._knowledge.switched_off for old, new in wordings)

    def _typed(self, old: str, new: str) -> str:
        """A correction as people type it, which differs where it has romanisation."""
        typed = self._memory.recall(_WORDINGS, f"{old}\t{new}") if OTHER in new else {}
        return max(typed, key=typed.__getitem__, default=new)

    def _wording(self, each: _Judged) -> str:
        """What takes the place of the edit's units."""
        if OTHER not in each.edit.new:
            return each.edit.new
        offer = each.weighed.candidate.widest
        head, tail = each.edit.start - offer.start, offer.start + len(offer.old) - each.edit.end
        typed = self._typed(offer.old, offer.new)
        return typed[head : len(typed) - tail].strip(" -")

    def _suggestion(self, pair: Pair, best: _Judged, at_place: dict[int, list[_Judged]]) -> Suggestion:
        span, text = (best.places.start, best.places.stop), best.weighed.clause.text
        rivals: dict[str, float] = {}
        for other in sorted((other for at in best.places for other in at_place[at]), key=lambda other: other.chance):
            if set(other.places) <= set(best.places) and not best.edit.contains(other.edit):
                before, after = text[best.edit.start : other.edit.start], text[other.edit.end : best.edit.end]
                rivals[before + self._wording(other) + after] = other.chance
        total = max(1.0, best.chance + sum(rivals.values()))  # those of other lengths were judged apart
        alternatives = [Choice(wording, _SURE * chance / total) for wording, chance in reversed(rivals.items())]
        return Suggestion(
            _SIDE,
            span,
            pair.typed(_SIDE, span).lstrip("-"),
            self._wording(best),
            _SURE * best.chance / total,
            *self._why(best.weighed.candidate),
            tuple(alternatives[: CHOICES - 2]),
            is_doubt=not _is_sure(best.chance / total, (best.chance + sum(rivals.values())) / total),
        )

    def _why(self, candidate: Candidate) -> tuple[str, tuple[str, ...]]:
        """The reason, and the corrections behind it."""
        learnt = [
            (offer.old, self._typed(offer.old, offer.new))
            for offer in candidate.offers
            if offer.origin is Origin.LEARNT
        ]
        if learnt:
            times = {f"{old} → {new}": times_corrected(self._memory, _SIDE, old, old, new) for old, new in learnt}
            return learnt_reason(sum(times.values())), tuple(
                f"{text} ×{count}" for text, count in times.items() if count
            )
        if Origin.WIDENED in candidate.origins:
            return _("Corrected this way in similar places"), ()
        return _(next(reason for origin, reason in _REASONS.items() if origin in candidate.origins)), ()

    def learn(self, before: Pair, after: Pair, readings: Sequence[str], by_hand: Handiwork) -> Iterator[Lesson]:
        """Text left alone teaches as much as text corrected."""
        if is_rewritten(before, after, _SIDE) or not (clauses := clauses_of(before.units(_SIDE), readings)):
            return
        fluency, misspellings, _weights = self._models
        by_clause, _hand = Surveyor(self._lexicon, fluency, misspellings, Experience(self._memory)).survey(clauses)
        candidates = {clause.offset: weighed for clause, weighed in zip(clauses, by_clause, strict=True)}
        rejected = rejected_units(before, after, _SIDE)
        for clause, edits, places in corrections(before, after, clauses):
            text, result = clause.text, applied(clause.text, edits)
            fixes = whole_word_fixes(text, edits, fluency.words)
            refused = [
                weighed.candidate.edit
                for weighed in candidates[clause.offset]
                if (weighed.is_tempting or clause.offset + weighed.candidate.edit.start in rejected)
                and not is_right(weighed.candidate.edit, text, result)
            ]
            yield from lessons(text, result, fixes, refused, fluency)
            for _start, old, new, at in fixes:
                typed = new
                if OTHER in new:
                    typed = after.typed(_SIDE, (places[at], places[at + len(new) - 1] + 1)).lstrip("-")
                    yield Lesson(_WORDINGS, f"{old}\t{new}", typed)
                if by_hand.has_wording(typed):
                    yield correction(_SIDE, old, old, typed)


def _is_sure(chance: float, chance_wrong: float) -> bool:
    """Text that is all but surely wrong takes the likeliest wording, even if that has a close rival."""
    return _SURE * chance >= CHANGED_FROM or (chance > 0.5 and chance_wrong >= _SURELY_WRONG)


def _takes_in(wider: _Judged, each: _Judged) -> bool:
    """Whether to make a longer edit that holds this one, so that a word is changed whole."""
    return wider.edit.contains(each.edit) and wider.chance >= min(each.chance, CHANGED_FROM)
