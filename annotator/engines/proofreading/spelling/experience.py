"""What a project has shown of its spelling: the words that it corrected, and the text that it confirmed."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from annotator.engines.core.memory import Lesson, Memory
from annotator.engines.proofreading.spelling.candidates import Offer, Origin
from annotator.engines.proofreading.spelling.clauses import OTHER, Edit, trimmed
from annotator.engines.proofreading.spelling.fixes import Fix
from annotator.engines.proofreading.spelling.fluency import Fluency, WordTable

_WORDS = "spelling/words"  # the first character of a corrected word -> the word and its correction
_PARTS = "spelling/parts"  # the first character of an edit -> the edit, and the word that it was made in
_VERDICTS = "spelling/verdicts"  # an edit, alone or with its neighbours -> what people made of it
_SEEN = "spelling/seen"  # a character or two in a row -> how often confirmed text has them
_MADE, _REFUSED, _MADE_GAIN, _REFUSED_GAIN = "made", "refused", "made gain", "refused gain"
_GAIN_SCALE = 100  # the memory holds whole numbers
_EDGE = "|"  # the neighbour at the end of a clause
_IN_USE = -6.0
_RATE_LEARNT, _RATE_WIDENED = -0.7, -1.7  # for the first guess


class Verdicts(NamedTuple):
    made: int = 0
    refused: int = 0  # it was proposed, and the text was confirmed without it
    made_gain: float = 0.0  # the mean gain in fluency where it was made
    refused_gain: float = 0.0


class Precedents(NamedTuple):
    """The verdicts on one edit."""

    anywhere: Verdicts
    same_left: Verdicts
    same_right: Verdicts
    same_both: Verdicts


class Sightings(NamedTuple):
    """How often confirmed text has a wording."""

    anywhere: int
    same_left: int
    same_right: int


def _neighbours(text: str, edit: Edit) -> tuple[str, str]:
    return text[edit.start - 1] if edit.start else _EDGE, text[edit.end : edit.end + 1] or _EDGE


def _contexts(text: str, edit: Edit) -> list[str]:
    (left, right), own = _neighbours(text, edit), f"{text[edit.start : edit.end]}\t{edit.new}"
    return [own, f"{left}<{own}", f"{own}>{right}", f"{left}<{own}>{right}"]


def _pairs(text: str) -> list[str]:
    return [first + second for first, second in pairwise(text)]


class Experience:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self.has_text, self.has_verdicts = memory.knows(_SEEN), memory.knows(_VERDICTS)

    def _starting(self, topic: str, text: str) -> Iterator[tuple[int, list[str]]]:
        """The entries of a topic whose first field the text has, each with its place."""
        if self.has_verdicts and any(self._memory.recall_each(topic, list(text))):
            for start, character in enumerate(text):
                for entry in self._memory.recall(topic, character):
                    fields = entry.split("\t")
                    if text.startswith(fields[0], start):
                        yield start, fields

    def offers(self, text: str, boundaries: Sequence[int], words: WordTable) -> list[Offer]:
        """A correction holds for its word. Its characters reach further only into a dictionary word, or once they
        have been corrected in two different words.
        """
        found = [
            Offer(start, old, new, Origin.LEARNT, _RATE_LEARNT)
            for start, (old, new) in self._starting(_WORDS, text)
            if not any(_cuts_word(text, boundaries, at, words) for at in (start, start + len(old)))
        ]
        homes: dict[Edit, set[str]] = {}
        for start, (old, new, word) in self._starting(_PARTS, text):
            homes.setdefault(Edit(start, start + len(old), new), set()).add(word)
        for edit, corrected_in in homes.items():
            if len(corrected_in) > 1 or _makes_word(text, edit, words):
                found.append(Offer(edit.start, text[edit.start : edit.end], edit.new, Origin.WIDENED, _RATE_WIDENED))
        # A word that was lengthened must not be lengthened again.
        return [offer for offer in found if not _is_there(text, offer)]

    def precedents(self, text: str, edit: Edit) -> Precedents | None:
        contexts = _contexts(text, edit)
        if not self.has_verdicts or not self._memory.recall(_VERDICTS, contexts[0]):
            return None
        return Precedents(*map(self._verdicts, contexts))

    def _verdicts(self, context: str) -> Verdicts:
        counts = self._memory.recall(_VERDICTS, context)
        made, refused = counts.get(_MADE, 0), counts.get(_REFUSED, 0)
        return Verdicts(
            made,
            refused,
            counts.get(_MADE_GAIN, 0) / _GAIN_SCALE / max(made, 1),
            counts.get(_REFUSED_GAIN, 0) / _GAIN_SCALE / max(refused, 1),
        )

    def sightings(self, text: str, edit: Edit, wording: str) -> Sightings:
        """Of a wording in the place of an edit. Longer strings than two characters count as their rarest two."""
        left, right = _neighbours(text, edit)
        anywhere = min(map(self._seen, _pairs(wording) or wording))
        if not anywhere:
            return Sightings(0, 0, 0)
        return Sightings(
            anywhere, *(min(self._seen(pair), anywhere) for pair in (left + wording[0], wording[-1] + right))
        )

    def _seen(self, characters: str) -> int:
        return self._memory.recall(_SEEN, characters).get("", 0)


def _cuts_word(text: str, boundaries: Sequence[int], at: int, words: WordTable) -> bool:
    """Whether a gap lies inside a word that is in real use, and not just listed somewhere."""
    following = bisect_left(boundaries, at)
    end = boundaries[following]
    return end != at and words.get(text[boundaries[following - 1] : end]).score > _IN_USE


def _is_there(text: str, offer: Offer) -> bool:
    inside = offer.new.find(offer.old)
    return 0 <= inside <= offer.start and text.startswith(offer.new, offer.start - inside)


def _makes_word(text: str, edit: Edit, words: WordTable) -> bool:
    before = text[max(edit.start - 3, 0) : edit.start]
    boundaries = words.boundaries(before + edit.new + text[edit.end : edit.end + 3])
    return len(before) not in boundaries or len(before) + len(edit.new) not in boundaries


def lessons(
    text: str, corrected: str, fixes: Iterable[Fix], refused: Iterable[Edit], fluency: Fluency
) -> Iterator[Lesson]:
    """What one confirmed clause teaches."""

    def verdict(edit: Edit, outcome: str, gain_outcome: str) -> Iterator[Lesson]:
        contexts = _contexts(text, edit)
        yield from (Lesson(_VERDICTS, context, outcome) for context in contexts)
        yield Lesson(_VERDICTS, contexts[0], gain_outcome, round(_GAIN_SCALE * fluency.gains_of(text, edit).mean))

    for characters in (*corrected, *_pairs(_EDGE + corrected + _EDGE)):
        yield Lesson(_SEEN, characters, "")
    for start, old, new, _new_start in fixes:
        edit = trimmed(start, old, new)
        yield Lesson(_WORDS, old[0], f"{old}\t{new}")
        if OTHER not in new:
            yield Lesson(_PARTS, text[edit.start], f"{text[edit.start : edit.end]}\t{edit.new}\t{old}")
        yield from verdict(edit, _MADE, _MADE_GAIN)
    for edit in refused:
        yield from verdict(edit, _REFUSED, _REFUSED_GAIN)
