"""Tone-sandhi marks, and the spoken tones that follow from them."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

from annotator.base.i18n import N_, _
from annotator.corpus.layers import Layer
from annotator.engines.core.classifier import Classifier, Example
from annotator.engines.core.habits import Habits
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals, ranked
from annotator.engines.sandhi import grammar, paper_rules
from annotator.engines.sandhi.clause import Clause, Rule, clauses
from annotator.engines.sandhi.features import clause_features
from annotator.script.spelling import syllable_of
from annotator.script.tones import UNKNOWN_TONE, Mark, spoken_tone

METHOD_NAMES = {"default": N_("Improved rules and confirmed marks"), "twenty-rules": N_("The paper's twenty rules")}
# The model chooses among these; which kind of change a changed syllable takes is left to the rules.
_KINDS = (Mark.CHANGED.value, Mark.CITATION.value, Mark.NEUTRAL.value, Mark.FOLLOWING.value)
_SHARE_OF_DOUBT = dict(zip(_KINDS, (1.0, 1.0, 0.15, 0.05), strict=True))


class Place(NamedTuple):
    unit: int
    proposal: Proposal
    contexts: tuple[str, ...]
    features: list[str]
    chances: dict[str, float]  # the model's, of each kind


def _kind(mark: str) -> str:
    return str(mark) if mark in _KINDS else _KINDS[0]


def _reason(rule: Rule) -> str:
    says = _(rule.says)
    return (
        _("Rule {number}: {says}").format(number=rule.number, says=says) if rule.number else says[0].upper() + says[1:]
    )


def _chances(mark: str, confidence: float) -> dict[str, float]:
    others = {kind: share for kind, share in _SHARE_OF_DOUBT.items() if kind != _kind(mark)}
    total = sum(others.values())
    return {_kind(mark): confidence} | {kind: (1 - confidence) * share / total for kind, share in others.items()}


class Sandhi(Engine):
    gives = (Layer.SANDHI,)

    def _classifier(self) -> Classifier:
        return Classifier(f"{Layer.SANDHI}/model", self.memory, _KINDS, {}, rate=0.15)

    def _places(self, draft: Draft, learning: bool) -> Iterator[Place]:
        by_paper = self.knowledge.method(Layer.SANDHI) != "default"
        classifier = self._classifier()
        learnt = _("Learnt from the marks that you confirmed")
        for clause in clauses(draft):
            clause.apply(paper_rules.RULES if by_paper else grammar.RULES)
            described = clause_features(clause) if learning or classifier.taught else {}
            for unit, mark in sorted(clause.marks.items()):
                chances, reason = _chances(mark, clause.rules[unit].confidence), _reason(clause.rules[unit])
                contexts, features = described.get(unit, ((), []))
                prior = {kind: 0.7 * log(chance) for kind, chance in chances.items()} if described else {}
                modelled = classifier.probabilities(features, prior) if described else {}
                chances = dict(modelled) if classifier.taught and not by_paper else chances
                chances[self._change(clause, unit)] = chances.pop(Mark.CHANGED)
                proposal = ranked(chances, reason)
                if proposal.value != mark:
                    proposal = proposal._replace(reason=learnt, learnt=True)
                yield Place(unit, proposal, contexts, features, modelled)

    def _change(self, clause: Clause, unit: int) -> str:
        return _KINDS[0] if clause.marks[unit] in _KINDS else clause.marks[unit].value

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        habits = Habits(self.knowledge, layer)
        return {(place.unit,): habits.adjust(place.proposal, place.contexts) for place in self._places(draft, False)}

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        chosen, second = draft.values(layer), draft.pair.decided(Layer.SECOND_SANDHI)
        habits, examples = Habits(self.knowledge, layer), []
        for place in self._places(draft, True):
            mark = chosen[(place.unit,)]
            if second.get((place.unit,)) == place.proposal.value:  # acceptable too, so no correction
                mark = place.proposal.value
            by_hand = draft.by_hand.has_key(layer, (place.unit,))
            yield from habits.lessons(place.proposal.value, mark, place.contexts, by_hand)
            examples.append((Example(place.features, _kind(mark)), place.chances))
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
