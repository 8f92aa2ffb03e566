"""Made-up projects, whose writers' errors are corrected a sentence at a time. They show the ranker what a first
sight, a correction and a refusal are worth.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from annotator.engines.core.memory import Lesson, LiveMemory, add_sums, summed
from annotator.engines.proofreading.spelling.candidates import Misspellings
from annotator.engines.proofreading.spelling.clauses import Clause, Edit, applied, is_right
from annotator.engines.proofreading.spelling.evidence import Evidence
from annotator.engines.proofreading.spelling.experience import Experience, lessons
from annotator.engines.proofreading.spelling.fixes import whole_word_fixes
from annotator.engines.proofreading.spelling.fluency import Fluency
from annotator.engines.proofreading.spelling.ranker import Contest
from annotator.engines.proofreading.spelling.training.writers import Repertoire, Writer, Written
from annotator.lexicon.lexicon import Lexicon

_PROJECT_SIZES = (15, 15, 15, 40, 40, 150)  # sentences
_UNTAUGHT = 0.4  # the share of projects in which nothing is ever confirmed
_WITH_MANDARIN, _WITH_READINGS = 0.25, 0.1  # shares of the sentences


class Text(NamedTuple):
    clauses: Sequence[Sequence[str]]  # of words
    mandarin: str = ""


class Rehearsal:
    def __init__(self, lexicon: Lexicon, fluency: Fluency, misspellings: Misspellings, repertoire: Repertoire) -> None:
        self._lexicon, self._fluency, self._misspellings, self._repertoire = lexicon, fluency, misspellings, repertoire
        self._chance = random.Random(0)

    def contests(self, texts: Sequence[Text], progress: Callable[[float], None]) -> Iterator[Contest]:
        start = 0
        while start < len(texts):
            progress(start / len(texts))
            size, untaught = self._chance.choice(_PROJECT_SIZES), self._chance.random() < _UNTAUGHT
            memory, writer = LiveMemory(), Writer(self._repertoire, self._chance, has_house_style=True)
            for text in texts[start : start + size]:
                if untaught:
                    writer = Writer(self._repertoire, self._chance, has_house_style=False)
                written = writer.write(text.clauses)
                contests, refused = self._proofread(text, written, Experience(memory))
                yield from contests
                if not untaught:
                    add_sums(memory.sums, summed(self._lessons(written, refused)))
            start += size

    def _proofread(
        self, text: Text, written: Sequence[Written], experience: Experience
    ) -> tuple[list[Contest], list[list[Edit]]]:
        """The contests of one sentence, and for each clause the edits that its confirmation refuses."""
        with_readings = self._chance.random() < _WITH_READINGS
        mandarin = text.mandarin if self._chance.random() < _WITH_MANDARIN else ""
        clauses = [
            Clause(each.text, offset=number, readings=self._readings(words, each) if with_readings else ())
            for number, (words, each) in enumerate(zip(text.clauses, written, strict=True))
        ]
        contests, refused = [], [list[Edit]() for _clause in clauses]
        evidence = Evidence(self._lexicon, self._fluency, self._misspellings, experience, own_only=False)
        for rivals, features in evidence.of(clauses, mandarin):
            number = rivals[0].clause.offset
            own, corrected = written[number], applied(written[number].text, written[number].corrections)
            right = [is_right(each.candidate.edit, own.text, corrected) for each in rivals]
            for each, taken in zip(rivals, right, strict=True):
                if each.is_tempting and not taken:
                    refused[number].append(each.candidate.edit)
            if not any(map(rivals[0].candidate.edit.overlaps, own.surprises)):
                contests.append(Contest(features, right))
        return contests, refused

    def _lessons(self, written: Sequence[Written], refused: Sequence[Sequence[Edit]]) -> Iterator[Lesson]:
        for (text, corrections, _surprises), edits in zip(written, refused, strict=True):
            fixes = whole_word_fixes(text, corrections, self._fluency.words)
            yield from lessons(text, applied(text, corrections), fixes, edits, self._fluency)

    def _readings(self, words: Sequence[str], written: Written) -> list[str]:
        readings: list[str] = []
        for word in words:
            listed = self._lexicon.by_hanji(word)
            readings += listed[0].bare if listed and len(listed[0].bare) == len(word) else [""] * len(word)
        same_lengths = all(end - start == len(new) for start, end, new in written.corrections)
        return readings if same_lengths and len(readings) == len(written.text) else []
