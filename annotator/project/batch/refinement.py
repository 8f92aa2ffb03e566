"""The thesis's mutual refinement (section 5.2): complete the corpus, retrain on it, and repeat until it settles."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from annotator.base.errors import Progress, no_progress
from annotator.base.i18n import _
from annotator.corpus.layers import Layer
from annotator.engines.core.interface import Draft
from annotator.lexicon.compile import LONGEST_WORD
from annotator.lexicon.records import is_han
from annotator.project.project import Project
from annotator.project.resources.word_lists import REFINED
from annotator.script.spelling import syllable_of

_ROUNDS, _WORDS_KEPT = 6, 20_000
_GUESSED = 0.1  # the worth of a word that was completed, beside one whose characters and reading were both given


class Round(NamedTuple):
    pairs: int  # changed since the round before
    syllables: int


def _words(draft: Draft) -> Iterator[tuple[tuple[str, str], float]]:
    hanji, readings = draft[Layer.HANJI], draft[Layer.READINGS]
    for span in draft.spans(Layer.TAIWANESE_WORDS):
        places = [(hanji[key], readings[key]) for at in range(*span) if (key := (at,)) in hanji and key in readings]
        if 0 < len(places) <= LONGEST_WORD and all(is_han(a.value) and syllable_of(b.value) for a, b in places):
            given = all(a.confidence == b.confidence == 1 for a, b in places)
            yield (
                ("".join(a.value for a, _b in places), " ".join(b.value for _a, b in places)),
                1 if given else _GUESSED,
            )


def refine(project: Project, progress: Progress = no_progress) -> list[Round]:
    """No pair is changed. The corpus's own word counts become a setting, so the result is only better proposals."""
    numbers, settings = project.store.select(), project.store.log.settings()
    counted, before, rounds = "[]", dict[int, list[int]](), list[Round]()
    for done in range(_ROUNDS + 1):
        suite, counts, changes = (
            project.suite_with(settings | {REFINED: counted}, project.store.memory),
            Counter[tuple[str, str]](),
            [],
        )
        for place, number in enumerate(numbers):
            if not place % 50:
                progress(place / len(numbers), _("Round {number}").format(number=done + 1))
            draft = suite.draft(project.store.pairs.get(number))
            for word, worth in _words(draft):
                counts[word] += worth  # type: ignore[assignment]
            now = [
                hash(syllable) for syllable in zip(draft.field(Layer.HANJI), draft.field(Layer.READINGS), strict=False)
            ]
            changes.append(sum(a != b for a, b in zip(now, before.get(number, now), strict=False)))
            before[number] = now
        if done:
            rounds.append(Round(sum(map(bool, changes)), sum(changes)))
            if not any(changes) or done == _ROUNDS:
                break
        counted = json.dumps(
            [[*word, round(n, 1)] for word, n in counts.most_common(_WORDS_KEPT) if n >= 0.5], ensure_ascii=False
        )
    project.change_settings({REFINED: counted})
    return rounds
