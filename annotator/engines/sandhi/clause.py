"""The stretch between two punctuation marks, as the sandhi rules see it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from annotator.corpus.layers import Layer, Side
from annotator.corpus.tags import tag_info
from annotator.engines.core.interface import Draft
from annotator.script.spelling import NEUTRAL, bare
from annotator.script.tones import Mark
from annotator.script.units import Kind


class Word(NamedTuple):
    start: int  # in units
    characters: tuple[str, ...]
    syllables: tuple[str, ...]  # numbered
    neutral_from: int | None  # the first syllable after a neutral-tone sign
    tag: str
    capital: bool = False
    written: bool = False  # the reading is the author's or a person's, not a guess

    @property
    def text(self) -> str:
        return "".join(self.characters)

    @property
    def reading(self) -> str:
        return "-".join(self.syllables)

    @property
    def last(self) -> int:
        return self.start + len(self.syllables) - 1

    @property
    def units(self) -> range:
        return range(self.start, self.last + 1)

    @property
    def word_class(self) -> str:
        return tag_info(self.tag).sandhi_class


@dataclass
class Clause:
    words: list[Word]
    closer: str = ""  # the punctuation mark that follows
    marks: dict[int, Mark] = field(default_factory=dict)
    rules: dict[int, "Rule"] = field(default_factory=dict)  # the one that last set each mark

    def neighbours(self) -> Iterator[tuple[Word, Word]]:
        return zip(self.words, self.words[1:], strict=False)

    def apply(self, rules: Iterable["Rule"]) -> None:
        """Later rules overrule earlier ones."""
        for rule in rules:
            for unit, mark in list(rule.finds(self)):
                self.marks[unit], self.rules[unit] = mark, rule


Findings = Iterator[tuple[int, Mark]]


class Rule(NamedTuple):
    number: str  # in the paper's table 1; empty for our own
    says: str
    finds: Callable[[Clause], Findings]
    confidence: float = 0.9


def clauses(draft: Draft) -> list[Clause]:
    pair = draft.pair
    units, characters = pair.units(Side.TAIWANESE), draft.characters(Side.TAIWANESE)
    readings, tags = draft[Layer.READINGS], draft.values(Layer.POS)
    found = [Clause([])]
    for start, end in draft.spans(Layer.TAIWANESE_WORDS):
        spoken = [at for at in range(start, end) if units[at].spoken]
        runs = [spoken] if len(spoken) == end - start else [[at] for at in spoken]  # someone joined across a mark
        for run in runs:
            values = [readings[(at,)].value if (at,) in readings else units[at].key for at in run]
            first = units[run[0]]
            found[-1].words.append(
                Word(
                    run[0],
                    tuple(characters[at] for at in run),
                    tuple(map(bare, values)),
                    next((number for number, value in enumerate(values) if value.startswith(NEUTRAL)), None),
                    tags.get((start, end), "Na"),
                    capital=first.text[0].isupper(),
                    written=first.kind is not Kind.HAN
                    or ((run[0],) in readings and readings[(run[0],)].confidence == 1),
                )
            )
        # An opening quotation mark inside a sentence is not heard: 叫做「媠」.
        if not spoken and not (
            units[start].key in "「『“《〈" and found[-1].words and found[-1].words[-1].tag[:1] in "VDP"
        ):
            found[-1].closer = units[start].key
            found.append(Clause([]))
    return [clause for clause in found if clause.words]
