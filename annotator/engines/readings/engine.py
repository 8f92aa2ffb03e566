"""Giving every syllable both its Han character and its reading (thesis, section 4.4)."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice, product
from typing import NamedTuple

from annotator.base.i18n import _
from annotator.corpus.layers import BREAK, JOIN, Layer, Side, Span
from annotator.corpus.pair import spans_between
from annotator.engines.core.habits import Habits, surroundings
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.lattice import Edge, Search, search
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import CHOICES, Choice, Proposal, Proposals, ranked
from annotator.engines.readings.alignment import romanised_units, typed_boundaries
from annotator.lexicon.lexicon import Lexicon, Spelling, spelling
from annotator.script.spelling import NEUTRAL, bare, spell_word, syllable_of
from annotator.script.units import Gap, Kind

# Scores are log10.
_MODEL_WEIGHT, _WORD_WEIGHT = 0.4, 0.8
_ACROSS_BREAK, _INSIDE_WORD = -1.5, -0.5  # a dictionary word that disregards a typed space, or a typed hyphen
_TYPED_NEUTRAL, _TYPED_FULL = -1.5, -0.7  # a word that disagrees with the author about a neutral tone
_UNKNOWN = -7.0
_HINTED = 1.5
_HOMOPHONES = 10  # tried for one stretch of syllables


class Slot(NamedTuple):
    """What is known of one unit."""

    hanji: str | None
    reading: str | None
    boundary: str | None = None  # before the unit, if the author typed or a person decided one


Known = tuple[tuple[str | None, str | None], ...]  # the character and the reading of some slots
Options = tuple[Sequence[tuple[Spelling, float]], bool]  # their words with scores, and whether longer ones may follow


def _ways_to_read(lexicon: Lexicon, slots: Sequence[Slot]) -> Iterator[str]:
    options = [[bare(slot.reading)] if slot.reading else lexicon.readings(slot.hanji or "") for slot in slots]
    return map(" ".join, islice(product(*options), 48))


def _fits(candidate: Spelling, slots: Sequence[Slot]) -> bool:
    return all(
        slot.hanji in (None, hanji) and (slot.reading is None or bare(slot.reading) == reading)
        for slot, hanji, reading in zip(slots, candidate.hanji, candidate.bare, strict=True)
    )


def spellings_for(lexicon: Lexicon, slots: Sequence[Slot]) -> Sequence[Spelling]:
    """The dictionary's words that agree with all that is known of some syllables, even a mix such as tsiong-化."""
    hanji = [slot.hanji for slot in slots if slot.hanji]
    readings = [bare(slot.reading) for slot in slots if slot.reading]
    if len(hanji) == len(slots):
        found = lexicon.by_hanji("".join(hanji))
        found = tuple(each for each in found if len(each.hanji) == len(slots)) if found else found
    elif len(readings) == len(slots):
        found = lexicon.by_reading(" ".join(readings))
    else:
        found = tuple(each for way in _ways_to_read(lexicon, slots) for each in lexicon.by_reading(way))
    return [each for each in found if _fits(each, slots)] if found and hanji and readings else found


def _may_go_on(lexicon: Lexicon, slots: Sequence[Slot]) -> bool:
    """False if no longer word starts with these syllables."""
    if all(slot.hanji for slot in slots):
        return lexicon.any_spelling_starts("".join(slot.hanji or "" for slot in slots), by_reading=False)
    return any(lexicon.any_spelling_starts(way + " ", by_reading=True) for way in _ways_to_read(lexicon, slots))


def _options(lexicon: Lexicon, known: Known) -> Options:
    slots, scored = [Slot(*each) for each in known], []
    for candidate in spellings_for(lexicon, slots):
        score = _WORD_WEIGHT * candidate.score
        for slot, reading in zip(slots, candidate.readings, strict=True):
            if slot.reading and slot.reading != reading:
                score += _TYPED_NEUTRAL if slot.reading.startswith(NEUTRAL) else _TYPED_FULL
        scored.append((candidate, score))
    return scored, _may_go_on(lexicon, slots)


def _edges(
    look_up: Callable[[Known], Options], slots: Sequence[Slot], start: int, hints: Container[str]
) -> list[Edge[Spelling]]:
    first = slots[start]
    score = _INSIDE_WORD * (first.boundary == JOIN)
    edges: list[Edge[Spelling]] = []
    known: Known = ()
    for end in range(start + 1, len(slots) + 1):
        last = slots[end - 1]
        if end > start + 1:
            if last.hanji == last.reading:  # punctuation and foreign words are in no dictionary word
                break
            score += _ACROSS_BREAK * (last.boundary == BREAK)
        known += (last[:2],)
        found, goes_on = look_up(known)
        if found and hints and (unwritten := [at for at, (hanji, _reading) in enumerate(known) if not hanji]):
            found = [
                (candidate, own + _HINTED * sum([candidate.hanji[at] in hints for at in unwritten]))
                for rank, (candidate, own) in enumerate(found)
                if rank < _HOMOPHONES or "".join(candidate.hanji) in hints
            ]
        else:
            found = found[:_HOMOPHONES]
        edges += [Edge(start, end, candidate.tokens, score + own, candidate) for candidate, own in found]
        if not goes_on:
            break
    if not edges or edges[0].end > start + 1:  # what no dictionary has stands as it is
        hanji, reading = first.hanji or bare(first.reading or ""), first.reading or first.hanji or ""
        as_typed = spelling((hanji,), (reading,), _UNKNOWN)
        edges.append(Edge(start, start + 1, as_typed.tokens, _WORD_WEIGHT * as_typed.score, as_typed))
    return edges


def complete(lexicon: Lexicon, slots: Sequence[Slot], mandarin: str = "") -> Search[Spelling]:
    """Characters that the Mandarin translation has too are preferred."""
    if __name__ not in lexicon.cache:
        lexicon.cache[__name__] = lru_cache(maxsize=30_000)(partial(_options, lexicon))
    edges = [_edges(lexicon.cache[__name__], slots, start, mandarin) for start in range(len(slots))]
    return search(edges, lexicon.models.language_model("taiwanese"), _MODEL_WEIGHT)


_STANDARD_PUNCTUATION = str.maketrans(",.!?;:", "，。！？；：")


def slots_of(draft: Draft) -> list[Slot]:
    pair, slots = draft.pair, []
    hanji, readings, words = map(pair.decided, (Layer.HANJI, Layer.READINGS, Layer.TAIWANESE_WORDS))
    written, typed = draft.shared(romanised_units), draft.shared(typed_boundaries)
    for at, (unit, roman) in enumerate(zip(pair.units(Side.TAIWANESE), written, strict=True)):
        if not unit.spoken:
            mark = unit.key.translate(_STANDARD_PUNCTUATION)
            slots.append(Slot(mark, mark))
            continue
        character = None if unit.kind is Kind.SYLLABLE else unit.key
        reading = roman and (roman.reading if roman.kind is Kind.SYLLABLE else roman.key)
        slots.append(Slot(hanji.get((at,), character), readings.get((at,), reading), words.get((at,), typed.get(at))))
    return slots


def _completed(draft: Draft) -> Search[Spelling]:
    return complete(draft.knowledge.lexicon, draft.shared(slots_of), draft.pair.text(Side.MANDARIN))


def _side(candidate: Spelling, layer: Layer) -> tuple[str, ...]:
    return candidate.hanji if layer is Layer.HANJI else candidate.readings


def _words(draft: Draft, layer: Layer) -> list[Span]:
    """Each unit's word. Words are found from characters, so for those, go by the author's hyphens."""
    slots = draft.shared(slots_of)
    typed = spans_between((at for at in range(1, len(slots)) if slots[at].boundary != JOIN), len(slots))
    spans = typed if layer is Layer.HANJI else draft.spans(Layer.TAIWANESE_WORDS)
    return [span for span in spans for _ in range(*span)]


def _contexts(slots: Sequence[Slot], word: Span, at: int, layer: Layer) -> tuple[str, ...]:
    def given(index: int) -> str:
        if not 0 <= index < len(slots):
            return ""
        slot = slots[index]
        return (slot.reading or slot.hanji if layer is Layer.HANJI else slot.hanji or slot.reading) or ""

    return surroundings(given(word[0] - 1), f"{' '.join(map(given, range(*word)))}#{at - word[0]}", given(word[1]))


def _is_authors(draft: Draft, layer: Layer, at: int) -> bool:
    """Whether the text itself gives a value. If a person changed that, it is listed as a correction of the text."""
    if layer is Layer.HANJI:
        return draft.pair.units(layer.side)[at].kind is Kind.HAN
    return draft.shared(romanised_units)[at] is not None


def _reason(word: Spelling) -> str:
    """Empty for a word that only stands as it was typed."""
    if word.bare[0] == word.hanji[0]:
        return ""
    reason = _("The dictionary word {word} {reading} fits best here")
    return reason.format(word="".join(word.hanji), reading=spell_word(word.readings))


def with_rare_choices(draft: Draft, layer: Layer) -> Proposals:
    """For choosing from: after the search's own rivals, what else the dictionaries have for each syllable."""
    lexicon, slots, proposals = draft.knowledge.lexicon, draft.shared(slots_of), dict(draft[layer])
    for (at,), proposal in proposals.items():
        hanji, reading, _boundary = slots[at]
        if layer is Layer.READINGS:
            listed = [
                (NEUTRAL if proposal.value.startswith(NEUTRAL) else "") + each for each in lexicon.readings(hanji or "")
            ]
        elif draft.pair.units(layer.side)[at].kind is Kind.SYLLABLE:
            listed = [each.hanji[0] for each in lexicon.by_reading(bare(reading or ""))[:CHOICES]]
        else:
            continue
        offered = dict(proposal.choices)
        if rare := [Choice(value, 0.0) for value in dict.fromkeys(listed) if value not in offered]:
            proposals[(at,)] = proposal._replace(alternatives=(*proposal.alternatives, *rare)[: CHOICES - 1])
    return proposals


class Completion(Engine):
    gives = (Layer.HANJI, Layer.READINGS)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        units, slots = draft.pair.units(Side.TAIWANESE), draft.shared(slots_of)
        known = [slot.hanji if layer is Layer.HANJI else slot.reading for slot in slots]
        as_written = _("As the author wrote it")
        proposals = {(at,): Proposal(value, 1.0, as_written) for at, value in enumerate(known) if value}
        if len(proposals) < len(slots):
            found = draft.shared(_completed)
            shares: list[dict[str, float]] = [defaultdict(float) for _slot in slots]
            for edge, share in found.shares:
                for at, value in enumerate(_side(edge.label, layer), edge.start):
                    shares[at][value] += share
            habits = Habits(self.knowledge, layer)
            words = [] if habits.empty else _words(draft, layer)
            for edge in found.path:
                reason = _reason(edge.label)
                for at, value in enumerate(_side(edge.label, layer), edge.start):
                    if not known[at]:
                        proposal = (
                            ranked(shares[at], reason, value)
                            if reason
                            else Proposal(value, 0.0, _("No dictionary has this"))
                        )
                        if layer is Layer.READINGS and units[at].gap is Gap.NEUTRAL:
                            proposal = proposal._replace(value=NEUTRAL + bare(value))
                        proposals[(at,)] = (
                            proposal
                            if habits.empty
                            else habits.adjust(proposal, _contexts(slots, words[at], at, layer))
                        )
        return {key: proposal for key, proposal in proposals.items() if units[key[0]].spoken}

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        """Hide this layer and complete it from the other, as if the author had written only that."""
        chosen, slots = draft.pair.decided(layer), list(draft.shared(slots_of))
        hidden_before = {at for at, slot in enumerate(slots) if None in slot[:2]}
        for at, slot in enumerate(slots):
            if (at,) in chosen and slot.hanji and slot.reading and syllable_of(slot.reading):
                if layer is Layer.HANJI:
                    slots[at] = slot._replace(hanji=None)
                elif slot.hanji != bare(slot.reading):
                    slots[at] = Slot(slot.hanji, None)
        taught = {at for at, slot in enumerate(slots) if None in slot[:2]} - hidden_before
        if not taught:
            return
        habits = Habits(self.knowledge, layer)
        words = _words(draft, layer)
        for edge in complete(self.lexicon, slots, draft.pair.text(Side.MANDARIN)).path:
            for at, proposed in enumerate(_side(edge.label, layer), edge.start):
                if at in taught:
                    by_hand = draft.by_hand.has_key(layer, (at,)) and not _is_authors(draft, layer, at)
                    yield from habits.lessons(proposed, chosen[(at,)], _contexts(slots, words[at], at, layer), by_hand)
