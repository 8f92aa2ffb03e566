"""A text as the proofreader sees it: for each unit, its surroundings and what a correction made of it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotator.corpus.diff import anchored, hunks
from annotator.corpus.layers import BREAK, JOIN, Side, Span
from annotator.corpus.pair import Pair, spans_between
from annotator.engines.readings.alignment import align_units
from annotator.engines.words.matching import just_right, matches
from annotator.lexicon.lexicon import Lexicon
from annotator.script.units import Gap, Kind, Unit

KEEP = "="
"""An outcome is this, or else the keys of the units that take a unit's place, parted by spaces."""
Contexts = tuple[tuple[str, ...], ...]  # in levels, from the widest to the narrowest


class Track(NamedTuple):
    side: Side
    units: Sequence[Unit]
    keys: list[str]
    partners: list[str]  # each unit's reading, or on the romanised side its character; empty if there is none
    mandarin: list[str]
    words: list[Span]  # each unit's word

    def is_read(self, at: int) -> bool:
        """False for a Han character with no reading beside it, which is the speller's to judge."""
        return bool(self.partners[at]) or self.units[at].kind is not Kind.HAN

    def contexts(self, at: int) -> Contexts:
        key, partner, (start, end) = self.keys[at], self.partners[at], self.words[at]
        a, b, c, d = (
            self.keys[index] if 0 <= index < len(self.keys) else "" for index in (at - 2, at - 1, at + 1, at + 2)
        )
        own = f"{key}|{partner}"
        word = f"{' '.join(self.keys[start:end])}#{at - start}|{partner}" if end - start < 8 else own + "#"
        return (
            (own,),
            (f"{b}<{own}", f"{own}>{c}", f"{own}@{self.mandarin[at]}"),
            (word,),
            (f"{b}<{own}>{c}", f"{a} {b}<{own}", f"{own}>{c} {d}"),
        )

    def sounds(self, at: int) -> Contexts:
        """Surroundings by reading alone, whose outcomes are spelt out: they hold for any way of miswriting a word."""
        if self.side is not Side.TAIWANESE or not self.partners[at]:
            return ()
        before, after = (self.partners[index] if 0 <= index < len(self.keys) else "" for index in (at - 1, at + 1))
        return ((f"~{self.partners[at]}",), (f"~{before}<{self.partners[at]}", f"~{self.partners[at]}>{after}"))


def key_of(unit: Unit) -> str:
    """A digit before a syllable is part of how it is written."""
    return unit.text if unit.text[0].isdecimal() else unit.key


def _words(lexicon: Lexicon, units: Sequence[Unit], spaced: Sequence[Unit | None]) -> list[Span]:
    """By the author's spaces if there are any to go by; else by the dictionaries, since a miswritten word is often
    Mandarin.
    """
    breaks = {at for mark, unit in enumerate(units) if not unit.spoken for at in (mark, mark + 1)}
    breaks |= {at for at, unit in enumerate(spaced) if unit and unit.gap is Gap.SPACE}
    if all(other or not unit.spoken for unit, other in zip(units, spaced, strict=True)):
        spans = spans_between(breaks - {0, len(units)}, len(units))
    else:
        keys, settled = [unit.key for unit in units], dict.fromkeys(breaks, BREAK)
        settled |= {at: JOIN for at, unit in enumerate(units) if unit.gap is Gap.HYPHEN}
        found = matches(keys, lexicon.vocabulary(Side.MANDARIN), settled) | matches(
            keys, lexicon.vocabulary(Side.TAIWANESE), settled
        )
        spans = just_right(found, len(keys), settled)
    return [span for span in spans for _ in range(*span)]


def tracks(lexicon: Lexicon, pair: Pair) -> list[Track]:
    hanlo, romanised = pair.units(Side.TAIWANESE), pair.units(Side.ROMANIZATION)
    matched = align_units(lexicon, hanlo, romanised)
    keys, mandarin = [unit.key for unit in hanlo], [unit.key for unit in pair.units(Side.MANDARIN)]
    opposite = [""] * len(keys)
    for edit in Levenshtein.opcodes(keys, mandarin):
        if edit.tag in ("equal", "replace"):
            opposite[edit.src_start : edit.src_end] = mandarin[edit.dest_start : edit.dest_end]
    spaced = [
        romanised[matched[at]] if at in matched else None if unit.kind is Kind.HAN else unit
        for at, unit in enumerate(hanlo)
    ]
    partners = [romanised[matched[at]].key if at in matched else "" for at in range(len(hanlo))]
    if matched or any(unit.kind is Kind.SYLLABLE for unit in hanlo):
        words = _words(lexicon, hanlo, spaced)
    else:  # nothing but punctuation and foreign words is left to judge
        words = spans_between(range(1, len(hanlo)), len(hanlo))
    found = [Track(Side.TAIWANESE, hanlo, keys, partners, opposite, words)]
    if romanised:
        back = {other: at for at, other in matched.items()}
        partners, opposite = (
            [row[back[at]] if at in back else "" for at in range(len(romanised))] for row in (keys, opposite)
        )
        found.append(
            Track(
                Side.ROMANIZATION,
                romanised,
                list(map(key_of, romanised)),
                partners,
                opposite,
                _words(lexicon, romanised, romanised),
            )
        )
    return found


def outcomes(track: Track, corrected: Sequence[Unit]) -> tuple[list[str], set[int]]:
    """Each unit's outcome, and the gaps across which two changes are one: neither makes sense without the other."""
    found, bound = [KEEP] * len(track.units), set[int]()
    if corrected is track.units:
        return found, bound
    in_step = len(corrected) == len(found) and any(track.partners)  # the other side vouches for the syllables
    changes = (
        [((at, at + 1), (at, at + 1)) for at in range(len(found))]
        if in_step
        else anchored(hunks(track.units, corrected), len(found))
    )
    for (start, end), (first, last) in changes:
        new = list(map(key_of, corrected[first:last]))
        if len(new) != end - start and not all(map(track.is_read, range(start, end))):
            continue
        parts = new if len(new) == end - start else [" ".join(new), *[""] * (end - start - 1)]
        found[start:end] = [
            KEEP if part == track.keys[at] or not track.is_read(at) else part for at, part in enumerate(parts, start)
        ]
        bound |= {
            at for at in range(start + 1, end) if len(new) != end - start or track.words[at] == track.words[at - 1]
        }
    return found, bound


def counted(track: Track, found: Sequence[str], bound: set[int], places: Iterable[int]) -> Iterator[tuple[str, str]]:
    """The (context, outcome) pairs that a corrected text teaches."""
    for at in places:
        outcome = found[at]
        (own,), (left, right, opposite), word, wide = track.contexts(at)
        tied_left, tied_right = at in bound, at + 1 in bound
        taught = [context for context, tied in ((left, tied_left), (right, tied_right)) if tied]
        taught = taught or [own, opposite, left, right]
        yield from ((context, outcome) for context in (*taught, *word, *wide))
        for level in track.sounds(at):
            yield from ((context, track.keys[at] if outcome == KEEP else outcome) for context in level)


def changed_spans(track: Track, found: Sequence[str]) -> Iterator[Span]:
    """Runs of changed units, a word at a time."""
    start = 0
    while start < len(found):
        end = start + 1
        if found[start] != KEEP:
            while (
                end < len(found) and found[end] != KEEP and (not found[end] or track.words[end] == track.words[start])
            ):
                end += 1
            yield start, end
        start = end
