"""LangGeh spacing: short unambiguous phrases of about four characters (the LangGeh paper, section 2)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import exp, log
from typing import NamedTuple

from annotator.base.i18n import _
from annotator.corpus.layers import BREAK, JOIN, WORDS, Layer, Side
from annotator.engines.core.classifier import Classifier, Example, Judged
from annotator.engines.core.habits import Habits, surroundings
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals
from annotator.engines.words.engine import boundary
from annotator.script.units import Gap, Kind

# Scores are natural logarithms of odds.
_LENGTH = {1: -0.7, 2: 0.0, 3: 0.2, 4: 0.3, 5: -0.5, 6: -1.8, 7: -3.2}
_LINKERS = frozenset("的之得地个了著過們")
_COUNTING = frozenset({"Neu", "Nep", "Nes", "Neqa"})
_FREE = frozenset({"SHI", "P", "Caa", "Cab", "Cbb", "Cba", "Ng"})  # function words that like to stand alone


class Word(NamedTuple):
    start: int
    size: int
    text: str
    tag: str


def _attraction(left: Word, right: Word) -> float:
    """How much two neighbours want to share a phrase."""
    if right.text in _LINKERS or right.tag in ("T", "Di", "DE"):
        return 5.0
    if left.text in "的之" or left.tag == "DE":
        return -1.6
    if left.tag in _COUNTING:
        return 3.0 if right.tag in ("Nf", "DM", "Neu") else 1.0
    if left.tag[:1] == "D" and left.tag != "DM":  # an adverb leans on what it modifies
        return (2.0 if left.size == 1 else 0.0) if right.tag[:1] in "VDPS" else -0.8
    if left.tag == "P" and left.size == 1 and right.tag[:1] == "N":
        return 0.2
    if left.tag in _FREE or right.tag in _FREE:
        return -1.2 if left.size + right.size > 2 else 0.3
    if left.tag == "Nh" or right.tag == "Ncd":
        return -1.2 if left.size > 1 else 0.3
    if left.size == 1 or right.size == 1:
        return 1.0 if right.tag[:1] != "D" else -1.0
    if right.tag[:1] == "D" or right.tag in ("DM", *_COUNTING):
        return -1.5
    if left.tag in ("Nc", "Nd", "Nb") and right.tag[:1] == "V":  # a place, a time or a name is no part of a verb
        return -1.0
    return 0.8 if left.tag[:1] in ("N", "A") or left.tag == "VH" else -0.4


def _chances_of_break(words: Sequence[Word]) -> list[float]:
    """For each gap of a clause, its share of all the ways to space the clause, each weighed by its phrases."""
    pulls = [_attraction(*neighbours) for neighbours in pairwise(words)]

    def sweep(sizes: Sequence[int], between: Sequence[float]) -> list[float]:
        totals = [0.0]
        for end in range(1, len(sizes) + 1):
            ways = []
            for start in range(max(0, end - 6), end):
                size = sum(sizes[start:end])
                ways.append(totals[start] + _LENGTH.get(size, 7 - 1.5 * min(size, 40)) + sum(between[start : end - 1]))
            totals.append(max(ways) + log(sum(exp(way - max(ways)) for way in ways)))
        return totals

    sizes = [word.size for word in words]
    forward, backward = sweep(sizes, pulls), sweep(sizes[::-1], pulls[::-1])[::-1]
    return [exp(forward[at] + backward[at] - forward[-1]) for at in range(1, len(words))]


def _clauses(draft: Draft, side: Side) -> list[list[Word]]:
    units, tags = draft.pair.units(side), draft.values(Layer.POS if side is Side.TAIWANESE else Layer.MANDARIN_POS)
    clauses: list[list[Word]] = [[]]
    for (start, end), text in zip(draft.spans(WORDS[side]), draft.words(side), strict=True):
        if units[start].spoken:
            clauses[-1].append(Word(start, end - start, text, tags.get((start, end), "")))
        elif clauses[-1]:
            clauses.append([])
    return [clause for clause in clauses if clause]


class Phrases(Engine):
    gives = (Layer.MANDARIN_PHRASES, Layer.TAIWANESE_PHRASES)

    def _classifier(self, layer: Layer) -> Classifier:
        return Classifier(f"{layer}/model", self.memory, (BREAK, JOIN), {}, rate=0.12)

    def _gaps(self, draft: Draft, layer: Layer) -> Iterator[tuple[int, Proposal, tuple[str, ...], Judged]]:
        classifier, reason = self._classifier(layer), _("Short phrases of about four characters")
        for clause in _clauses(draft, layer.side):
            texts = ["^", *(word.text for word in clause), "$"]
            for number, chance in enumerate(_chances_of_break(clause)):
                left, right = clause[number : number + 2]
                chance = 0.06 + 0.88 * chance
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
                contexts = surroundings(texts[number], f"{left.text}|{right.text}", texts[number + 3])
                yield right.start, proposal, contexts, (Example(features, ""), {BREAK: taught, JOIN: 1 - taught})

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        units, habits = draft.pair.units(layer.side), Habits(self.knowledge, layer)
        inside, typed = Proposal(JOIN, 0.99, _("Inside a word")), _("As the author spaced it")
        proposals: Proposals = {(at,): inside for at in range(1, len(units))}
        proposals |= {
            (at,): habits.adjust(proposal, contexts) for at, proposal, contexts, _example in self._gaps(draft, layer)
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
        for at, proposal, contexts, (example, chances) in self._gaps(draft, layer):
            yield from habits.lessons(proposal.value, chosen[(at,)], contexts, draft.by_hand.has_key(layer, (at,)))
            examples.append((example._replace(label=chosen[(at,)]), chances))
            corrected |= proposal.value != chosen[(at,)]
        if corrected:  # agreeing with every proposal must not shift the balance between long and short phrases
            yield from self._classifier(layer).lessons(examples)
