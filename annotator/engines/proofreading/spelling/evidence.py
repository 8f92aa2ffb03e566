"""The features by which the ranker judges each candidate. Gains and counts are halved or damped to about 1."""

from collections.abc import Iterator, Sequence
from math import log1p, log10, prod

from annotator.corpus.layers import Side
from annotator.engines.proofreading.spelling.candidates import Misspellings
from annotator.engines.proofreading.spelling.clauses import OTHER, Clause
from annotator.engines.proofreading.spelling.experience import Experience, Precedents
from annotator.engines.proofreading.spelling.fluency import CONTEXT, Fluency, Gains
from annotator.engines.proofreading.spelling.ranker import Features
from annotator.engines.proofreading.spelling.survey import Hand, Surveyor, Weighed, fits_reading
from annotator.lexicon.lexicon import Lexicon

CARELESSNESS = {0.0: 0.5, 0.2: 0.1, 0.95: 0.4}
"""How far a sentence follows careless habits, with the share of sentences that we expect to do so."""
_CARE_SHOWN = 0.7  # the share of careless writers who would have misspelt a word that shows care
_CAUTION = 0.5  # log10; first guesses are too sure of themselves
_COMMON_MANDARIN = 50  # sightings in the Mandarin word list


class Evidence:
    def __init__(
        self, lexicon: Lexicon, fluency: Fluency, misspellings: Misspellings, experience: Experience, own_only: bool
    ) -> None:
        """With `own_only`, the project's corrections are the only candidates."""
        self._lexicon, self._fluency, self._experience, self._own_only = lexicon, fluency, experience, own_only
        self._surveyor = Surveyor(lexicon, fluency, misspellings, experience)

    def of(self, clauses: Sequence[Clause], mandarin: str) -> Iterator[tuple[list[Weighed], list[Features]]]:
        """The candidates for one stretch at a time."""
        by_clause, hand = self._surveyor.survey(clauses)
        for weighed in by_clause:
            at_place = _by_place(weighed)
            stretches: dict[tuple[int, int], list[Weighed]] = {}
            for each in weighed:
                if each.is_projects or not self._own_only:
                    stretches.setdefault(each.candidate.edit[:2], []).append(each)
            for rivals in stretches.values():
                yield rivals, [self._features(each, at_place, hand, mandarin) for each in rivals]

    def _features(self, each: Weighed, at_place: dict[int, list[Weighed]], hand: Hand, mandarin: str) -> Features:
        features = {"bias": 1.0} | {f"origin {origin}": 1.0 for origin in each.candidate.origins}
        features |= _fluency_features(each)
        features |= _rival_features(each, at_place)
        features |= _hand_features(each, hand)
        features |= self._word_features(each)
        if mandarin:
            features |= self._mandarin_features(each, mandarin)
        if each.clause.readings:
            old_fits = fits_reading(self._lexicon, each.clause, each.candidate.edit, each.candidate.old)
            new_fits = fits_reading(self._lexicon, each.clause, each.candidate.edit, each.candidate.edit.new)
            features[f"reading fits: old {old_fits}, new {new_fits}"] = 1.0
        if self._experience.has_text:
            features |= self._project_features(each)
        return features

    def _word_features(self, each: Weighed) -> Features:
        """How sound the word is that the old characters stand in, and the one that the new ones would."""
        old, new = each.candidate.old, each.candidate.edit.new
        before, after = each.before[-CONTEXT:], each.after[:CONTEXT]
        features = {f"lengths {min(len(old), 3)} {min(len(new), 3)}": 1.0}
        for name, wording in (("old", old), ("new", new)):
            text = before + wording + after
            boundaries = self._fluency.words.boundaries(text)
            start = max(at for at in boundaries if at <= len(before))
            end = min(at for at in boundaries if at >= len(before) + len(wording))
            parts = sum(start <= at < end for at in boundaries)
            word, odds = text[start:end], self._fluency.words.get(text[start:end])
            shape = "several words" if parts > 1 else "a word" if word == wording else "inside a word"
            features[f"{name} is {shape}, standard {odds.standard}, single {len(word) == 1}"] = 1.0
            features[f"{name} word's rarity"] = (-odds.score - 4) / 2
            features[f"{name} wording's rarity"] = (-self._fluency.words.get(wording).score - 4) / 2
        if each.broken_word:
            features["breaks up a standard word"] = 1.0
        elif self._fluency.words.standard_word_around(before, old, after):
            features["old is inside a standard word"] = 1.0
        listed = self._lexicon.vocabulary(Side.MANDARIN).get
        around = ([before[-1:] + old] if before else []) + ([old + after[:1]] if after else [])
        if any((listing := listed(word)) and listing.frequency >= _COMMON_MANDARIN for word in around):
            features["old is inside a Mandarin word"] = 1.0
        if OTHER in before[-1:] + after[:1]:
            features["beside romanisation"] = 1.0
        return features

    def _mandarin_features(self, each: Weighed, mandarin: str) -> Features:
        def translates(word: str) -> bool:
            glosses = (gloss for sense in self._lexicon.senses(word)[:6] for gloss in sense.mandarin)
            # The 要 of 不要 does not speak for 欲.
            return any(mandarin.count(gloss) > mandarin.count("不" + gloss) for gloss in glosses)

        offer = each.candidate.widest
        old, new = offer.old in mandarin, offer.new in mandarin
        return {f"Mandarin has: old {old}, new {new}, new's meaning {translates(offer.new)}": 1.0}

    def _project_features(self, each: Weighed) -> Features:
        text, edit, features = each.clause.text, each.candidate.edit, Features()
        precedents = self._experience.precedents(text, edit)
        state = "corrected" if precedents and precedents.anywhere.made else "never corrected"
        for name, wording in (("old", each.candidate.old), ("new", edit.new)):
            seen = self._experience.sightings(text, edit, wording)
            for where, times in zip(seen._fields, seen, strict=True):
                if times:
                    features[f"{state}, {name} seen {where}"] = _damped(times)
        if precedents:
            features |= _precedent_features(each, precedents)
        return features


def _damped(times: int) -> float:
    """Grows ever more slowly, so that a large project stays within what the ranker was trained on."""
    return log1p(log1p(times)) * 2


def _by_place(weighed: Sequence[Weighed]) -> dict[int, list[Weighed]]:
    found: dict[int, list[Weighed]] = {}
    for each in weighed:
        for at in range(each.candidate.edit.start, each.candidate.edit.end):
            found.setdefault(at, []).append(each)
    return found


def _clipped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _fluency_features(each: Weighed) -> Features:
    features = {
        f"gain by {name}": _clipped(gain, -4, 6) / 2 for name, gain in zip(Gains._fields, each.gains, strict=True)
    }
    return features | {
        "rate": (each.rate + 1.5) / 2,
        "least gain": _clipped(min(each.gains), -4, 4) / 2,
        "guess for": _clipped(each.guess, 0, 3) / 2,
        "guess against": _clipped(each.guess, -3, 0) / 2,
    }


def _rival_features(each: Weighed, at_place: dict[int, list[Weighed]]) -> Features:
    edit = each.candidate.edit
    others = [other for at in range(edit.start, edit.end) for other in at_place[at] if other is not each]
    wider = [other.guess for other in others if other.candidate.edit.contains(edit)]
    rivals = [
        other.guess
        for other in others
        if other.candidate.edit[:2] != edit[:2]
        and not other.candidate.edit.contains(edit)
        and not edit.contains(other.candidate.edit)
    ]
    features = Features()
    if rivals and max(rivals) > -1:
        lead = each.guess - max(rivals)
        features |= {"has rival": 1.0, "lead": _clipped(lead, 0, 3) / 2, "lag": _clipped(-lead, 0, 4) / 2}
    if not each.is_projects and any(other.is_projects and other.candidate.edit[:2] == edit[:2] for other in others):
        features["the project has another correction"] = 1.0
    if wider:
        features["part of a likelier edit"] = _clipped(max(wider) - each.guess, 0, 4) / 2
    return features


def _hand_features(each: Weighed, hand: Hand) -> Features:
    """Where other words are misspelt, this one is likelier to be; and less so among carefully spelt ones."""
    candidate = each.candidate
    odds = [
        10 ** min(slip.guess - _CAUTION, 3)
        for slip in hand.slips[:8]
        if slip.candidate.old != candidate.old
        and (slip.clause is not each.clause or not slip.candidate.edit.overlaps(candidate.edit))
    ]
    careful = min(len(hand.careful), 10)
    likelihoods = {
        level: share * (1 - level * _CARE_SHOWN) ** careful * prod(1 + level * slip for slip in odds)
        for level, share in CARELESSNESS.items()
    }
    expected = sum(level * likelihood for level, likelihood in likelihoods.items()) / sum(likelihoods.values())
    return {"carelessness": log10(expected), "new is written nearby": float(candidate.edit.new in hand.careful)}


def _precedent_features(each: Weighed, precedents: Precedents) -> Features:
    features = {}
    for where, verdicts in zip(precedents._fields, precedents, strict=True):
        if verdicts.made:
            features[f"made {where}"] = _damped(verdicts.made)
        if verdicts.refused:
            features[f"refused {where}"] = _damped(verdicts.refused)
    made, refused, made_gain, refused_gain = precedents.anywhere
    if made:
        # The sense of a lesson: it reaches places that favour the new word about as much as its own did.
        features["less fitting than where made"] = _clipped(made_gain - each.gains.mean, 0, 6) / 2
        features["share made"] = made / (made + refused)
        if made_gain < 0:  # a house style, about which the installed text knows nothing
            features["made against the models"] = _clipped(-made_gain, 0, 4) / 2
            features |= {f"house style, {name}": value for name, value in _fluency_features(each).items()}
    if refused:
        features["more fitting than where refused"] = _clipped(each.gains.mean - refused_gain, 0, 4) / 2
    return features
