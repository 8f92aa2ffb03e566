"""What the dictionaries would write where a text disagrees with them.

The project teaches how far to trust each kind.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotator.corpus.layers import BREAK, JOIN, Side, Span
from annotator.engines.proofreading.readings.tracks import KEEP, Track
from annotator.engines.readings.engine import Slot, complete
from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Source
from annotator.script.units import Kind

ROMANISED, MISREAD, NEARLY, VARIANT, SLIP = "romanised", "misread", "nearly", "variant", "slip"
_STANDARD = Source.MINISTRY | Source.STARTER | Source.EXAMPLES | Source.USER | Source.PROJECT


class Hint(NamedTuple):
    kind: str
    grade: str  # hints of one kind and grade are about equally often right
    value: str
    whole: bool = False  # it is part of a dictionary word, not a guess at one character


def _in_words(lexicon: Lexicon, characters: Sequence[str], word: Span, at: int, sources: int = 0) -> list[str]:
    """How a character is read in the dictionary words that the text makes around it."""
    start, end = word
    spans = [
        (a, b) for a in range(max(start, at - 2), at + 1) for b in range(at + 1, min(end, at + 3) + 1) if b - a > 1
    ]
    return [
        each.bare[at - a]
        for a, b in spans
        for each in lexicon.by_hanji("".join(characters[a:b]))
        if len(each.bare) == b - a and (not sources or each.sources & sources)
    ]


def _nearness(readings: Sequence[str], reading: str) -> str:
    distance = min((Levenshtein.distance(each, reading) for each in readings), default=9)
    return (
        "same"
        if not distance
        else "tone"
        if any(each[:-1] == reading[:-1] for each in readings)
        else "near"
        if distance == 1
        else "far"
    )


def _characters(lexicon: Lexicon, track: Track, mandarin: str) -> Iterator[tuple[int, Hint]]:
    """Characters for syllables that are romanised, or written with a character that is hardly ever read so."""
    slots, kinds = [], {}
    for at, (unit, reading) in enumerate(zip(track.units, track.partners, strict=True)):
        edge = BREAK if track.words[at][0] == at else JOIN
        if unit.kind is Kind.SYLLABLE:
            kinds[at], reading = (ROMANISED, ""), reading or unit.key
        elif (
            unit.kind is Kind.HAN
            and reading not in (known := lexicon.readings(unit.key))[:2]
            and lexicon.by_reading(reading)
        ):
            in_words = _in_words(lexicon, track.keys, track.words[at], at)
            if reading not in in_words:  # if it is nearly right, the slip is likelier in the romanisation
                nearness = _nearness(known, reading) if known else "unknown"
                kinds[at] = (MISREAD if nearness == "far" else NEARLY, f"{nearness} {bool(in_words)}")
        slots.append(
            Slot(None, reading, edge)
            if at in kinds
            else Slot(unit.key, None if unit.kind is Kind.HAN else unit.key, edge)
        )
    for found in complete(lexicon, slots, mandarin).path if kinds else ():
        for at, character in enumerate(found.label.hanji, found.start):
            if at in kinds and character != track.keys[at]:
                (kind, grade), whole = kinds[at], len(found.label.hanji) > 1
                yield at, Hint(kind, grade and f"{grade} {whole}", character, whole)


def _readings(lexicon: Lexicon, track: Track) -> Iterator[tuple[int, Hint]]:
    """The reading that a character has in its word, where the romanisation is a slip away from it."""
    for at, (key, character) in enumerate(zip(track.keys, track.partners, strict=True)):
        if (known := lexicon.readings(character)) and key != known[0]:
            in_words = _in_words(lexicon, track.partners, track.words[at], at)
            if key not in in_words and (in_words or key not in known[:3]):
                nearest = min(in_words or known[:3], key=partial(Levenshtein.distance, key))
                yield at, Hint(SLIP, f"{bool(in_words)} {key in known} {_nearness([nearest], key)}", nearest)


def _variants(lexicon: Lexicon, track: Track) -> Iterator[tuple[int, Hint]]:
    """The Ministry's spelling of a word that is no standard word as it stands."""
    variants, vocabulary = lexicon.models.table("variants"), lexicon.vocabulary(Side.TAIWANESE)
    for start, end in dict.fromkeys(track.words):
        word = "".join(track.keys[start:end])
        standard, listing = variants.get(word, ""), vocabulary.get(word)
        if len(standard) == end - start and not (listing and listing.sources & _STANDARD):
            reading = " ".join(track.partners[start:end]).strip()
            if any(" ".join(each.bare) == reading for each in lexicon.by_hanji(standard)):
                yield from (
                    (at, Hint(VARIANT, "", new)) for at, new in enumerate(standard, start) if new != track.keys[at]
                )


def is_plausible(lexicon: Lexicon, track: Track, span: Span, outcomes: Sequence[str]) -> bool:
    """Whether new characters fit the author's readings, and give up a sound spelling only for the standard one."""
    after = [key if outcome == KEEP else outcome for key, outcome in zip(track.keys, outcomes, strict=True)]
    for at in range(*span):
        old, new, reading, word = track.keys[at], after[at], track.partners[at], track.words[at]
        if track.units[at].kind is not Kind.HAN or not reading:
            continue
        was_standard, standard = (
            reading in _in_words(lexicon, keys, word, at, _STANDARD) for keys in (track.keys, after)
        )
        if reading in _in_words(lexicon, track.keys, word, at):
            fits = standard and not was_standard
        else:
            usual = reading in lexicon.readings(old)[:1]
            fits = standard or not usual or lexicon.models.table("variants").get(old) == new
        if not fits or reading not in lexicon.readings(new):
            return False
    return True


def is_listed(lexicon: Lexicon, track: Track, at: int, keys: Sequence[str]) -> bool:
    """Whether a unit and its partner agree in some dictionary word, if the track has these keys."""
    characters, readings = (keys, track.partners) if track.side is Side.TAIWANESE else (track.partners, keys)
    return readings[at] in _in_words(lexicon, characters, track.words[at], at)


def hints(lexicon: Lexicon, track: Track, mandarin: str) -> dict[int, Hint]:
    if track.side is Side.ROMANIZATION:
        return dict(_readings(lexicon, track))
    if not any(track.partners) and not any(unit.kind is Kind.SYLLABLE for unit in track.units):
        return {}
    return dict([*_characters(lexicon, track, mandarin), *_variants(lexicon, track)])
