"""The phrase dictionary that confirmed links build up, with the paper's six classes (tables 2 to 4)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from annotator.base.i18n import N_
from annotator.corpus.layers import Side
from annotator.engines.core.memory import Lesson
from annotator.engines.links.matching import Sentence
from annotator.engines.translation.engine import PHRASE_TOPICS

CLASSES = {
    "1-1": N_("One to one"),
    "1-n": N_("One to many"),
    "n-1": N_("Many to one"),
    "n-n": N_("Many to many"),
    "several": N_("Several translations"),
    "apart": N_("Discontinuous"),
}


class PhraseEntry(NamedTuple):
    phrase: str
    translations: dict[str, int]  # commonest first; more than one are synonyms of each other
    kind: str


def _groups(links: Iterable[tuple[int, int]]) -> list[tuple[set[int], set[int]]]:
    """The phrases on each side that hang together through links."""
    groups: list[tuple[set[int], set[int]]] = []
    for t, m in links:
        touched = [group for group in groups if t in group[0] or m in group[1]]
        groups = [group for group in groups if group not in touched]
        groups.append(({t}.union(*(group[0] for group in touched)), {m}.union(*(group[1] for group in touched))))
    return groups


def _written(sentence: Sentence, numbers: set[int]) -> str:
    return "".join(
        ("~" if number - 1 not in numbers and number > min(numbers) else "") + sentence.phrase(number)
        for number in sorted(numbers)
    )


def phrase_lessons(taiwanese: Sentence, mandarin: Sentence, links: Sequence[tuple[int, int]]) -> Iterator[Lesson]:
    for own, other in _groups(links):
        texts, sizes = (
            (_written(taiwanese, own), _written(mandarin, other)),
            ["1" if len(each) == 1 else "n" for each in (own, other)],
        )
        if any(map(str.isalnum, texts[0])):
            apart = any(max(each) - min(each) >= len(each) for each in (own, other))
            yield Lesson(
                PHRASE_TOPICS[Side.TAIWANESE], texts[0], f"{texts[1]}\t{'apart' if apart else '-'.join(sizes)}"
            )
            yield Lesson(
                PHRASE_TOPICS[Side.MANDARIN], texts[1], f"{texts[0]}\t{'apart' if apart else '-'.join(sizes[::-1])}"
            )


def phrase_entries(listing: Iterable[tuple[str, str, int]]) -> list[PhraseEntry]:
    """From the memory of one direction; commonest first."""
    translations: dict[str, Counter[str]] = defaultdict(Counter)
    kinds: dict[str, Counter[str]] = defaultdict(Counter)
    for phrase, outcome, times in listing:
        translation, _tab, kind = outcome.partition("\t")
        translations[phrase][translation] += times
        kinds[phrase][kind] += times

    def kind_of(phrase: str) -> str:
        return (
            "apart"
            if "apart" in kinds[phrase]
            else "several"
            if len(translations[phrase]) > 1
            else kinds[phrase].most_common(1)[0][0]
        )

    order = sorted(translations, key=lambda phrase: (-translations[phrase].total(), phrase))
    return [PhraseEntry(phrase, dict(translations[phrase].most_common()), kind_of(phrase)) for phrase in order]
