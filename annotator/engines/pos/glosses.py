"""A Mandarin word for each Taiwanese word (the tagging paper, sections 2.3 and 2.4)."""

from collections import defaultdict
from collections.abc import Iterator
from math import log10
from typing import NamedTuple

from annotator.base.i18n import _
from annotator.corpus.layers import Layer, Side, Span
from annotator.engines.core.habits import Habits, word_contexts
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.lattice import Edge, search
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposals, ranked
from annotator.lexicon.lexicon import Lexicon, Sense
from annotator.lexicon.records import Source, is_han
from annotator.script.spelling import bare

_CANDIDATES = 8
_IN_MANDARIN_SIDE = 2.5  # log10


class Word(NamedTuple):
    span: Span
    text: str  # in Han characters
    reading: str  # numbered, parted by spaces
    spoken: bool


def taiwanese_words(draft: Draft) -> list[Word]:
    characters, readings = draft.characters(Side.TAIWANESE), draft.values(Layer.READINGS)
    units = draft.pair.units(Side.TAIWANESE)
    return [
        Word(
            (start, end),
            "".join(characters[start:end]),
            " ".join(bare(readings.get((at,), "")) for at in range(start, end)),
            units[start].spoken,
        )
        for start, end in draft.spans(Layer.TAIWANESE_WORDS)
    ]


def senses_of(lexicon: Lexicon, word: Word) -> list[Sense]:
    """The entries that have both this spelling and this reading, or failing that this spelling."""
    senses = lexicon.senses(word.text)
    return [sense for sense in senses if sense.reading == word.reading] or list(senses)


def candidates(lexicon: Lexicon, word: Word) -> dict[str, float]:
    """Mandarin candidates with a log10 preference.

    The paper falls back on the reading alone, then on the word itself.
    """
    senses = senses_of(lexicon, word)
    listed = any(sense.mandarin for sense in senses)
    votes: dict[str, float] = defaultdict(float)
    for sense in senses if listed else lexicon.senses(word.reading):
        weight = 20 if sense.source & (Source.STARTER | Source.USER | Source.PROJECT) and listed else 1
        for rank, mandarin in enumerate(sense.mandarin):
            votes[mandarin] += weight / (1 + rank)
    if not votes or (all(map(is_han, word.text)) and (not listed or lexicon.vocabulary(Side.MANDARIN).get(word.text))):
        votes[word.text] += 1 if listed else 5
    best = sorted(votes, key=lambda mandarin: -votes[mandarin])[:_CANDIDATES]
    return {mandarin: log10(votes[mandarin]) for mandarin in best}


class Glosses(Engine):
    gives = (Layer.GLOSSES,)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        habits, words = Habits(self.knowledge, layer), draft.shared(taiwanese_words)
        texts = [word.text for word in words]
        return {
            key: habits.adjust(proposal, word_contexts(texts, number))
            for number, (key, proposal) in enumerate(self._by_model(draft).items())
        }

    def _by_model(self, draft: Draft) -> Proposals:
        words, mandarin = draft.shared(taiwanese_words), draft.pair.text(Side.MANDARIN)
        edges = [
            [
                Edge(number, number + 1, (gloss,), score + _IN_MANDARIN_SIDE * (gloss in mandarin), gloss)
                for gloss, score in (candidates(self.lexicon, word) if word.spoken else {word.text: 0.0}).items()
            ]
            for number, word in enumerate(words)
        ]
        found = search(edges, self.lexicon.models.language_model("mandarin"), weight=0.5, beam=3)
        shares = [dict.fromkeys((edge.label for edge in leaving), 0.0) for leaving in edges]
        for edge, share in found.shares:
            shares[edge.start][edge.label] += share
        reasons = {True: _("The Mandarin sentence has this word"), False: _("The dictionary's likeliest Mandarin here")}
        return {
            word.span: ranked(shares[edge.start], reasons[edge.label in mandarin], edge.label)
            for word, edge in zip(words, found.path, strict=True)
        }

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        habits, chosen = Habits(self.knowledge, layer), draft.values(layer)
        texts = [word.text for word in draft.shared(taiwanese_words)]
        for number, (key, proposal) in enumerate(self._by_model(draft).items()):
            by_hand = draft.by_hand.has_key(layer, key)
            yield from habits.lessons(proposal.value, chosen[key], word_contexts(texts, number), by_hand)
