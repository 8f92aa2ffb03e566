"""Tone-sandhi marks, and the spoken tones that follow from them."""

from collections.abc import Iterator, Mapping, Sequence
from math import log
from typing import Any, NamedTuple

from annotator.base.i18n import N_, _
from annotator.corpus.layers import BREAK, Layer
from annotator.engines.core.classifier import Classifier, Example
from annotator.engines.core.habits import Habits
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals, ranked
from annotator.engines.readings.alignment import romanised_units
from annotator.engines.sandhi import grammar, paper_rules
from annotator.engines.sandhi.clause import Clause, Rule, clauses
from annotator.engines.sandhi.features import Described, clause_features
from annotator.engines.sandhi.neutral import neutral_chances
from annotator.script.spelling import NEUTRAL, syllable_of
from annotator.script.tones import UNKNOWN_TONE, Mark, spoken_tone

METHOD_NAMES = {"default": N_("Improved rules and confirmed marks"), "twenty-rules": N_("The paper's twenty rules")}
# The model chooses among these; which kind of change a changed syllable takes is left to the rules.
_KINDS = (Mark.CHANGED.value, Mark.CITATION.value, Mark.NEUTRAL.value, Mark.FOLLOWING.value)
_SHARE_OF_DOUBT = dict(zip(_KINDS, (1.0, 1.0, 0.15, 0.05), strict=True))
_RULES_WEIGHT = 0.7


class Place(NamedTuple):
    unit: int
    proposal: Proposal
    contexts: tuple[str, ...]
    features: list[str]
    chances: dict[str, float]  # the model's, of each kind


def kind_of(mark: str) -> str:
    return str(mark) if mark in _KINDS else _KINDS[0]


def _reason(rule: Rule) -> str:
    says = _(rule.says)
    return (
        _("Rule {number}: {says}").format(number=rule.number, says=says) if rule.number else says[0].upper() + says[1:]
    )


def _chances(mark: str, confidence: float) -> dict[str, float]:
    others = {kind: share for kind, share in _SHARE_OF_DOUBT.items() if kind != kind_of(mark)}
    total = sum(others.values())
    return {kind_of(mark): confidence} | {kind: (1 - confidence) * share / total for kind, share in others.items()}


def prior_of(clause: Clause, unit: int) -> dict[str, float]:
    """The rules' verdict, as scores for the model to start from."""
    chances = _chances(clause.marks[unit], clause.rules[unit].confidence)
    return {kind: _RULES_WEIGHT * log(chance) for kind, chance in chances.items()}


def described_clauses(
    draft: Draft, neutral: Mapping[str, Any], rules: Sequence[Rule] = grammar.RULES
) -> Iterator[tuple[Clause, Described]]:
    """Each clause with the rules applied, and what the model sees of it."""
    breaks = {
        at: each.confidence if each.value == BREAK else 1 - each.confidence
        for (at,), each in draft[Layer.TAIWANESE_WORDS].items()
    }
    for clause in clauses(draft):
        clause.apply(rules)
        characters = [character for word in clause.words for character in word.characters]
        yield clause, clause_features(clause, neutral_chances(neutral, characters), breaks)


def _written_neutral(draft: Draft) -> set[int]:
    """The units that the author or a person marked with --, and those just before them. No model overrules that."""
    marked = (
        at
        for (at,), each in draft[Layer.READINGS].items()
        if each.confidence == 1
        and each.value.startswith(NEUTRAL)
        and (each.decided or draft.shared(romanised_units)[at])
    )
    return {unit for at in marked for unit in (at - 1, at)}


class Sandhi(Engine):
    gives = (Layer.SANDHI,)

    def _classifier(self) -> Classifier:
        weights = self.lexicon.models.table("sandhi")["weights"]
        return Classifier(f"{Layer.SANDHI}/model", self.memory, _KINDS, weights, rate=0.15)

    def _places(self, draft: Draft) -> Iterator[Place]:
        by_paper, classifier = self.knowledge.method(Layer.SANDHI) != "default", self._classifier()
        overruling = (
            _("Learnt from the marks that you confirmed") if classifier.taught else _("As in similar sentences")
        )
        neutral, written = self.lexicon.models.table("sandhi")["neutral"], _written_neutral(draft)
        for clause, described in described_clauses(draft, neutral, paper_rules.RULES if by_paper else grammar.RULES):
            for unit, mark in sorted(clause.marks.items()):
                rule, (contexts, features) = clause.rules[unit], described[unit]
                modelled = classifier.probabilities(features, prior_of(clause, unit))
                by_rule = by_paper or mark is Mark.TRIPLED or unit in written
                chances = _chances(mark, rule.confidence) if by_rule else dict(modelled)
                chances[self._change(clause, unit)] = chances.pop(Mark.CHANGED)
                proposal = ranked(chances, _reason(rule))
                if proposal.value != mark:
                    proposal = proposal._replace(reason=overruling, learnt=classifier.taught)
                yield Place(unit, proposal, contexts, features, modelled)

    def _change(self, clause: Clause, unit: int) -> str:
        return _KINDS[0] if clause.marks[unit] in _KINDS else clause.marks[unit].value

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        habits = Habits(self.knowledge, layer)
        return {(place.unit,): habits.adjust(place.proposal, place.contexts) for place in self._places(draft)}

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        chosen, second = draft.values(layer), draft.pair.decided(Layer.SECOND_SANDHI)
        habits, examples = Habits(self.knowledge, layer), []
        for place in self._places(draft):
            mark = chosen[(place.unit,)]
            if second.get((place.unit,)) == place.proposal.value:  # acceptable too, so no correction
                mark = place.proposal.value
            by_hand = draft.by_hand.has_key(layer, (place.unit,))
            yield from habits.lessons(place.proposal.value, mark, place.contexts, by_hand)
            examples.append((Example(place.features, kind_of(mark)), place.chances))
        yield from self._classifier().lessons(examples)


class Tones(Engine):
    gives = (Layer.TONES,)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        readings, decided = draft.values(Layer.READINGS), draft.pair.decided(layer)
        proposals: Proposals = {}
        tone = UNKNOWN_TONE
        for key, mark in sorted(draft[Layer.SANDHI].items()):
            syllable = syllable_of(readings.get(key, ""))
            tone = spoken_tone(syllable, mark.value, tone, self.knowledge.northern) if syllable else UNKNOWN_TONE
            proposals[key] = Proposal(str(tone), mark.confidence, mark.reason)
            tone = int(decided.get(key, tone))
        return proposals


class SecondSandhi(Engine):
    """Only a person starts a second reading. Where a later edit leaves a gap in it, it follows the first."""

    gives = (Layer.SECOND_SANDHI,)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        return draft[Layer.SANDHI] if layer in draft.pair.decisions else {}
