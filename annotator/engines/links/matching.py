"""Which stretches of two sentences say the same thing, in whatever order."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

from annotator.base.i18n import N_
from annotator.corpus.layers import PHRASES, Layer, Side, Span
from annotator.engines.core.interface import Draft, Knowledge
from annotator.engines.translation.blocks import symbols
from annotator.engines.translation.decoder import alignment_costs
from annotator.engines.translation.engine import PHRASE_TOPICS
from annotator.script.spelling import bare

Evidence = dict[tuple[int, int], tuple[float, str]]  # (Taiwanese, Mandarin) phrase -> confidence and reason
SAME, SOUND = N_("They share characters"), N_("They are read alike")
LISTED, CONFIRMED = N_("The dictionaries and corpora pair them"), N_("You linked these before")
_ALIKE = dict(zip("123456789.、『』“”()", "一兩三四五六七八九。，「」「」（）", strict=True))
_MADE = 4.0  # what a match gains from lying within a link that a person made
_REACH = 60  # units by which a match may stray from the diagonal


class Sentence(NamedTuple):
    characters: Sequence[str]
    text: str  # a symbol for each unit
    readings: Sequence[str]
    phrases: Sequence[Span]
    owner: Sequence[int]  # each unit's phrase

    @classmethod
    def of(cls, draft: Draft, side: Side) -> "Sentence":
        characters, phrases = draft.characters(side), draft.spans(PHRASES[side])
        known = draft.values(Layer.READINGS) if side is Side.TAIWANESE else {}
        owner = [number for number, (start, end) in enumerate(phrases) for _ in range(start, end)]
        return cls(
            characters,
            symbols(characters),
            [bare(known.get((at,), "")) for at in range(len(characters))],
            phrases,
            owner,
        )

    def phrase(self, number: int) -> str:
        return "".join(self.characters[slice(*self.phrases[number])])


class Match(NamedTuple):
    score: float
    taiwanese: range
    mandarin: range
    reason: str


def _common(taiwanese: Sentence, mandarin: Sentence) -> list[Match]:
    blocks = Indel.opcodes(taiwanese.text, mandarin.text).as_matching_blocks()
    return [
        Match(0, range(t + n, t + n + 1), range(m + n, m + n + 1), SAME) for t, m, size in blocks for n in range(size)
    ]


def lcs_evidence(taiwanese: Sentence, mandarin: Sentence) -> Evidence:
    """The paper's method: link the phrases that the longest common subsequence of characters runs through."""
    return {
        (taiwanese.owner[each.taiwanese[0]], mandarin.owner[each.mandarin[0]]): (0.85, SAME)
        for each in _common(taiwanese, mandarin)
    }


def _candidates(
    knowledge: Knowledge, taiwanese: Sentence, mandarin: Sentence, expected: Sequence[int]
) -> Iterator[Match]:
    costs, text = alignment_costs(knowledge.lexicon, Side.TAIWANESE), taiwanese.text

    def places(target: str, near: int) -> Iterator[range]:
        at = max(0, expected[near] - _REACH) - 1
        while (at := text.find(target, at + 1, expected[near] + _REACH)) >= 0:
            yield range(at, at + len(target))

    for start, (_first, last) in enumerate(mandarin.phrases[owner] for owner in mandarin.owner):
        readings = knowledge.lexicon.readings(mandarin.text[start])[:4]
        for at in range(max(0, expected[start] - _REACH), min(len(text), expected[start] + _REACH)):
            if text[at] == mandarin.text[start]:
                if not text[at].isascii() or taiwanese.characters[at] == mandarin.characters[start]:
                    yield Match(3.0, range(at, at + 1), range(start, start + 1), SAME)
            elif taiwanese.readings[at] in readings:
                yield Match(2.2, range(at, at + 1), range(start, start + 1), SOUND)
        for end in range(start + 1, min(start + 4, last) + 1):
            for target, cost in costs(mandarin.text[start:end]).items():
                for place in places(target, start):
                    if taiwanese.owner[place[0]] == taiwanese.owner[place[-1]] and target != mandarin.text[start:end]:
                        yield Match(
                            3.0 - 0.35 * cost + 0.5 * (min(len(target), end - start) - 1),
                            place,
                            range(start, end),
                            LISTED,
                        )
    if knowledge.memory.knows(PHRASE_TOPICS[Side.MANDARIN]):
        for number, span in enumerate(mandarin.phrases):
            for outcome in knowledge.memory.recall(PHRASE_TOPICS[Side.MANDARIN], mandarin.phrase(number)):
                if target := outcome.partition("\t")[0]:
                    parts = [
                        min(places(part, span[0]), key=lambda p: abs(p[0] - expected[span[0]]), default=None)
                        for part in target.split("~")
                    ]
                    whole = [part for part in parts if part and _is_whole(taiwanese, part)]
                    if len(whole) == len(parts):
                        yield from (Match(9.0, part, range(*span), CONFIRMED) for part in whole)


def _is_whole(sentence: Sentence, place: range) -> bool:
    return (sentence.phrases[sentence.owner[place[0]]][0], sentence.phrases[sentence.owner[place[-1]]][1]) == (
        place.start,
        place.stop,
    )


def _chosen(
    candidates: Sequence[Match], taiwanese: Sentence, mandarin: Sentence, expected: Sequence[int]
) -> list[Match]:
    """Best first, each unit once. A match gains from those that continue it, and from others between its phrases."""
    starts: dict[tuple[int, int], float] = defaultdict(float)
    ends: dict[tuple[int, int], float] = defaultdict(float)
    between: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    for score, t, m, _reason in candidates:
        starts[t.start, m.start] = max(starts[t.start, m.start], score)
        ends[t.stop, m.stop] = max(ends[t.stop, m.stop], score)
        units = between[taiwanese.owner[t[0]], mandarin.owner[m[0]]]
        units.update({at: max(units.get(at, 0), score) for at in m})

    def strength(match: Match) -> float:
        score, t, m, _reason = match
        left = 3.0 if t.start == m.start == 0 else ends.get((t.start, m.start), 0)
        right = (
            3.0 if (t.stop, m.stop) == (len(taiwanese.text), len(mandarin.text)) else starts.get((t.stop, m.stop), 0)
        )
        fellows = sum(s for at, s in between[taiwanese.owner[t[0]], mandarin.owner[m[0]]].items() if at not in m)
        return score + 0.3 * (left + right) + 0.1 * min(fellows, 9) - 0.12 * abs(t.start - expected[m.start])

    used_t, used_m, chosen = set[int](), set[int](), list[Match]()
    for power, match in sorted(((strength(match), match) for match in candidates), key=lambda item: -item[0]):
        free = used_t.isdisjoint(match.taiwanese) and (
            used_m.isdisjoint(match.mandarin) or (match.reason == CONFIRMED and _continues(match, chosen))
        )
        if power > 1.4 and free:
            used_t.update(match.taiwanese)
            used_m.update(match.mandarin)
            chosen.append(match._replace(score=power))
    return chosen


def _continues(match: Match, chosen: Sequence[Match]) -> bool:
    """Whether it is the further part of a confirmed translation in two pieces, such as 共~講."""
    return any(
        other.mandarin == match.mandarin
        and other.reason == CONFIRMED
        and abs(other.taiwanese[0] - match.taiwanese[0]) < 12
        and other.taiwanese != match.taiwanese
        for other in chosen[-4:]
    )


def matches(
    knowledge: Knowledge,
    taiwanese: Sentence,
    mandarin: Sentence,
    made: Collection[tuple[int, int]],
    allowed: Callable[[tuple[int, int]], bool],
) -> list[Match]:
    """The stretches that answer each other. Those within the links that a person `made` go first."""
    taiwanese, mandarin = (each._replace(text=_plain(each)) for each in (taiwanese, mandarin))
    anchors = {match.mandarin[0]: match.taiwanese[0] for match in _common(taiwanese, mandarin)}
    expected: list[int] = []  # where each Mandarin unit would stand if nothing were reordered
    for at in range(len(mandarin.text)):
        expected.append(anchors.get(at, expected[-1] + 1 if expected else 0))
    candidates = [
        match._replace(score=match.score + _MADE) if link in made else match
        for match in _candidates(knowledge, taiwanese, mandarin, expected)
        if allowed(link := (taiwanese.owner[match.taiwanese[0]], mandarin.owner[match.mandarin[0]]))
    ]
    return _chosen(candidates, taiwanese, mandarin, expected)


def _plain(sentence: Sentence) -> str:
    """Its text, with digits and punctuation written alike in either script."""
    return "".join(_ALIKE.get(each, symbol) for each, symbol in zip(sentence.characters, sentence.text, strict=True))
