"""LangGeh spacing: short unambiguous phrases of about four characters (the LangGeh paper, section 2)."""

from collections.abc import Iterator
from itertools import pairwise
from math import log

from annotator.base.i18n import _
from annotator.corpus.layers import BREAK, JOIN, Layer
from annotator.engines.core.classifier import Classifier, Example, Judged
from annotator.engines.core.habits import Habits, surroundings
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals
from annotator.engines.phrases.spacing import Spacing
from annotator.engines.words.engine import boundary
from annotator.script.units import Gap, Kind

_LEAST = 0.03  # no gap is so sure that confirmed phrases cannot turn it


class Phrases(Engine):
    gives = (Layer.MANDARIN_PHRASES, Layer.TAIWANESE_PHRASES)

    def _classifier(self, layer: Layer) -> Classifier:
        return Classifier(f"{layer}/model", self.memory, (BREAK, JOIN), {}, rate=0.12)

    def _gaps(
        self, draft: Draft, layer: Layer, follow: bool
    ) -> Iterator[tuple[int, Proposal, tuple[str, ...], Judged]]:
        classifier, reason = self._classifier(layer), _("Short phrases of about four characters")
        spacing, side = draft.shared(Spacing.of), layer.side
        followed = spacing.followed(draft, side) if follow else {}
        chances = spacing.chances_of_break(draft, side, followed)
        for clause in spacing.clauses[side]:
            texts = ["^", *(word.text for word in clause), "$"]
            for number, (left, right) in enumerate(pairwise(clause)):
                chance = _LEAST + (1 - 2 * _LEAST) * chances[right.start]
                sizes = f"{min(left.size, 4)}{min(right.size, 4)}"
                features = [
                    "bias", f"p:{round(chance * 4)}", f"s:{sizes}", f"l:{left.text}", f"r:{right.text}",
                    f"lt:{left.tag}{left.size}", f"rt:{right.tag}{right.size}", f"tt:{left.tag} {right.tag}",
                    f"ts:{left.tag[:1]}{right.tag[:1]}{sizes}",
                ]  # fmt: skip
                taught = classifier.chance_of_first(features, log(chance / (1 - chance)))
                proposal = boundary(taught, reason)
                if (proposal.value == BREAK) != (chance >= 0.5):
                    proposal = proposal._replace(reason=_("Learnt from the phrases that you confirmed"), learnt=True)
                elif followed.get(right.start) == proposal.value:
                    proposal = proposal._replace(reason=_("As the other side is spaced"))
                else:  # where either would do, the choice is not likely to be wrong
                    risk = spacing.risks[side][right.start]
                    proposal = proposal._replace(confidence=1 - (risk.never if proposal.value == BREAK else risk.must))
                contexts = surroundings(texts[number], f"{left.text}|{right.text}", texts[number + 3])
                yield right.start, proposal, contexts, (Example(features, ""), {BREAK: taught, JOIN: 1 - taught})

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        units, habits = draft.pair.units(layer.side), Habits(self.knowledge, layer)
        inside, typed = Proposal(JOIN, 0.99, _("Inside a word")), _("As the author spaced it")
        proposals: Proposals = {(at,): inside for at in range(1, len(units))}
        proposals |= {
            (at,): habits.adjust(proposal, contexts)
            for at, proposal, contexts, _example in self._gaps(draft, layer, follow=True)
        }
        marks = [-1, *(at for at, unit in enumerate(units) if not unit.spoken), len(units)]
        for mark, following in pairwise(marks):
            gaps = range(mark + 2, following)
            # Beside a romanised word a space is only spelling, so it shows nothing.
            han = [at for at in gaps if units[at - 1].kind is units[at].kind is Kind.HAN]
            if any(units[at].gap is Gap.SPACE for at in han):
                settled = (at for at in gaps if at in han or units[at].gap is not Gap.SPACE)
                proposals |= {
                    (at,): Proposal(BREAK if units[at].gap is Gap.SPACE else JOIN, 1.0, typed) for at in settled
                }
            proposals |= {
                (at,): Proposal(BREAK, 1.0, _("Punctuation")) for at in (mark, mark + 1) if 0 < at < len(units)
            }
        return proposals

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        chosen, habits, examples = draft.values(layer), Habits(self.knowledge, layer), []
        corrected = False
        # The other side was confirmed along with this one, and would give the answers away.
        for at, proposal, contexts, (example, chances) in self._gaps(draft, layer, follow=False):
            yield from habits.lessons(proposal.value, chosen[(at,)], contexts, draft.by_hand.has_key(layer, (at,)))
            examples.append((example._replace(label=chosen[(at,)]), chances))
            corrected |= proposal.value != chosen[(at,)]
        if corrected:  # agreeing with every proposal must not shift the balance between long and short phrases
            yield from self._classifier(layer).lessons(examples)
