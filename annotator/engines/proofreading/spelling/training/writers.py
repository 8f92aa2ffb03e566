"""Made-up writers, who put errors into clean sentences so that the ranker has something to learn from."""

import random
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from annotator.engines.proofreading.spelling.candidates import Origin
from annotator.engines.proofreading.spelling.clauses import OTHER, Edit
from annotator.engines.proofreading.spelling.evidence import CARELESSNESS

_BORROWS = 0.015  # a character for its sound
_INVENTS = 0.004  # a spelling that nothing would offer
_INSIDE_WORDS = 0.3  # a habit for a character reaches into a longer word
_TOLERATED = 0.06  # the project leaves a habit uncorrected
_HOUSE_STYLE = 0.002  # the project changes a word that was right
_SIMPLIFIES = 0.03  # a writer uses simplified or Japanese forms throughout


class Misspelling(NamedTuple):
    spelling: str
    origin: Origin
    share: float  # of careless writers


class Repertoire(NamedTuple):
    spellings: Mapping[str, Sequence[Misspelling]]  # by the standard word
    sound_alikes: Mapping[str, Sequence[str]]  # by the character
    common: Sequence[str]  # words


class Written(NamedTuple):
    text: str
    corrections: list[Edit]
    surprises: list[Edit]  # where the project first shows a taste of its own, which nothing could have foretold


class Writer:
    """Misspells a word the same way each time. The project that corrects it has other, careful writers too."""

    def __init__(self, repertoire: Repertoire, chance: random.Random, has_house_style: bool) -> None:
        self._repertoire, self._chance = repertoire, chance
        self._habits: dict[str, tuple[str, str]] = {}
        self._house_style: dict[str, str] = {}
        self._has_house_style, self._shown = has_house_style, set[tuple[str, str]]()
        self._simplifies = chance.random() < _SIMPLIFIES

    def write(self, clauses: Sequence[Sequence[str]]) -> list[Written]:
        """`clauses` are the words of one sentence."""
        (carelessness,) = self._chance.choices(list(CARELESSNESS), list(CARELESSNESS.values()))
        return [self._clause(words, carelessness) for words in clauses]

    def _clause(self, words: Sequence[str], carelessness: float) -> Written:
        text, corrections, surprises = "", [], []
        for word in words:
            careless = word != OTHER and self._chance.random() < carelessness
            written, wanted = self._habit(word) if careless else (word, word)
            if self._has_house_style and wanted == word != OTHER:
                wanted = self._styled(word)
            edit = Edit(len(text), len(text) + len(written), wanted)
            if written != wanted:
                corrections.append(edit)
            if wanted != word and (written, wanted) not in self._shown:
                self._shown.add((written, wanted))
                surprises.append(edit)
            text += written
        return Written(text, corrections, surprises)

    def _styled(self, word: str) -> str:
        if word not in self._house_style:
            others = [each.spelling for each in self._repertoire.spellings.get(word, ())]
            styled = self._chance.random() < _HOUSE_STYLE
            self._house_style[word] = self._chance.choice([*others, OTHER]) if styled else word
        return self._house_style[word]

    def _habit(self, word: str) -> tuple[str, str]:
        """How the word is written, and how the project wants it."""
        if word not in self._habits:
            written = self._misspelt(word)
            tolerated = self._has_house_style and self._chance.random() < _TOLERATED
            self._habits[word] = written, written if tolerated else word
        return self._habits[word]

    def _misspelt(self, word: str) -> str:
        chance, listed = self._chance, self._repertoire.spellings.get(word, ())
        drawn = chance.random()
        for spelling, origin, share in listed:
            drawn -= share if origin is not Origin.FORM else 1.0 if self._simplifies else share / 10
            if drawn < 0:
                return spelling
        at = chance.randrange(len(word))
        if chance.random() < _BORROWS and (alike := self._repertoire.sound_alikes.get(word[at])):
            return word[:at] + chance.choice(alike) + word[at + 1 :]
        if chance.random() < _INVENTS:
            return chance.choice(self._repertoire.common)
        if len(word) > 1 and (self._simplifies or chance.random() < _INSIDE_WORDS):
            spelt = [self._habit(character)[0] for character in word]
            return "".join(new if len(new) == 1 else old for old, new in zip(word, spelt, strict=True))
        return word
