"""A Hakka word and its reading for each Mandarin word, and the words of a Hakka sentence."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from annotator.base.i18n import N_, _
from annotator.corpus.layers import BREAK, JOIN, Layer, Side, Span
from annotator.engines.core.habits import Habits, word_contexts
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals, ranked
from annotator.engines.hakka.paper import METHODS
from annotator.engines.translation.decoder import Translator
from annotator.engines.translation.engine import counterparts, overruled, translate_words, word_lessons
from annotator.engines.words.matching import forward, just_right
from annotator.lexicon.lexicon import Lexicon, Listing

METHOD_NAMES = {
    "default": N_("Blocks of characters, with dictionaries"),
    "first-entry": N_("First dictionary entry"),
    "most-frequent": N_("Most frequent with the same tag"),
    "mix-gram": N_("Mix-gram shortest path"),
}
DICTIONARY = "hakka-dictionary"  # context: accent and Mandarin word; outcome: Hakka word, reading and tag


def hakka_units(draft: Draft) -> list[list[int]]:
    """For each Mandarin word, its units in the pair's Hakka sentence. Decided words are anchors for the rest."""
    pair, characters = draft.pair, draft.characters(Side.HAKKA)
    skipped = {at for start, end in pair.decided(Layer.HAKKA_SKIPPED) for at in range(start, end)}
    kept = [at for at in range(len(characters)) if at not in skipped]
    words, decided = draft.spans(Layer.MANDARIN_WORDS), pair.decided(Layer.HAKKA_MAPPING)
    guessed = counterparts(draft, Side.MANDARIN, words, Side.HAKKA, kept)
    expected = [0, *accumulate(map(len, guessed))]
    found: list[list[int]] = []
    used = 0
    for number, span in enumerate(words):
        if span in decided and (
            place := _place(decided[span], [characters[at] for at in kept], used, expected[number])
        ):
            found += counterparts(draft, Side.MANDARIN, words[len(found) : number], Side.HAKKA, kept[used : place[0]])
            found.append(kept[slice(*place)])
            used = place[1]
    return (
        found + counterparts(draft, Side.MANDARIN, words[len(found) :], Side.HAKKA, kept[used:]) if found else guessed
    )


def _place(word: str, characters: Sequence[str], least: int, expected: int) -> Span | None:
    """Where a word stands, as near as may be to where it was expected."""
    for start in sorted(
        range(max(least, expected - 12), min(len(characters), max(least, expected) + 12) + 1),
        key=lambda at: abs(at - expected),
    ):
        for end in range(start, min(start + len(word), len(characters)) + 1):
            if "".join(characters[start:end]) == word:
                return start, end
    return None


def _listed(lexicon: Lexicon, characters: Sequence[str], accent: str) -> dict[Span, Listing]:
    spans = (
        (start, end)
        for start in range(len(characters))
        for end in range(start + 1, min(start + 5, len(characters)) + 1)
    )
    return {
        span: Listing(0, 0, "") for span in spans if lexicon.hakka_readings("".join(characters[slice(*span)]), accent)
    }


def _accented(words: Sequence[str], accent: str) -> list[tuple[str, ...]]:
    """Each word's contexts. What is learnt of one accent says nothing of another."""
    return [tuple(f"{each} ({accent})" for each in word_contexts(words, at)) for at in range(len(words))]


def learn_sentence(draft: Draft) -> Iterator[Lesson]:
    """A confirmed Hakka sentence teaches its word pairs, even if nobody confirmed those one by one."""
    characters = draft.characters(Side.HAKKA)
    found = ["".join(characters[at] for at in units) for units in draft.shared(hakka_units)]
    return word_lessons(draft, Side.MANDARIN, Side.HAKKA, [word if word.isalpha() else None for word in found])


class HakkaMapping(Engine):
    gives = (Layer.HAKKA_MAPPING,)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        proposals, spans = self._translated(draft), draft.spans(Layer.MANDARIN_WORDS)
        habits = Habits(self.knowledge, layer)
        proposals = [
            habits.adjust(each, contexts) for each, contexts in zip(proposals, self._contexts(draft), strict=True)
        ]
        if not draft.pair.text(Side.HAKKA):
            return dict(zip(spans, proposals, strict=True))
        characters, aligned = draft.characters(Side.HAKKA), Proposals()
        for span, proposal, units in zip(spans, proposals, draft.shared(hakka_units), strict=True):
            value = "".join(characters[at] for at in units)
            expected = value in dict(proposal.choices)
            reason = (
                _("As in the Hakka sentence")
                if expected
                else _("Stands here in the Hakka sentence, but no dictionary pairs the two")
            )
            aligned[span] = overruled(
                proposal._replace(confidence=0.5), value, 0.94 if expected and value else 0.55, reason
            )._replace(learnt=False)
        return aligned

    def _contexts(self, draft: Draft) -> list[tuple[str, ...]]:
        return _accented(draft.words(Side.MANDARIN), self.knowledge.hakka_accent(draft.pair))

    def _translated(self, draft: Draft) -> list[Proposal]:
        method, words = self.knowledge.method(Layer.HAKKA_MAPPING), draft.words(Side.MANDARIN)
        if method not in METHODS:
            return translate_words(draft, Side.MANDARIN, Side.HAKKA, "default")
        translator = Translator(self.lexicon, Side.MANDARIN, Side.HAKKA, self.knowledge.hakka_accent(draft.pair))
        tags = [draft.values(Layer.MANDARIN_POS).get(span, "") for span in draft.spans(Layer.MANDARIN_WORDS)]
        chosen = METHODS[method](translator, words, tags)
        return [
            ranked(dict.fromkeys(translator.dictionary(word), 0.05) | {value: 0.7}, _(METHOD_NAMES[method]), value)
            for word, value in zip(words, chosen, strict=True)
        ]

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        spans, words, chosen = draft.spans(Layer.MANDARIN_WORDS), draft.words(Side.MANDARIN), draft.pair.decided(layer)
        values = [chosen.get(span) for span in spans]
        sighted = [value or None for value in values] if draft.pair.text(Side.HAKKA) else values
        yield from word_lessons(draft, Side.MANDARIN, Side.HAKKA, sighted)
        accent, habits = self.knowledge.hakka_accent(draft.pair), Habits(self.knowledge, layer)
        readings, tags = draft.pair.decided(Layer.HAKKA_READINGS), draft.values(Layer.MANDARIN_POS)
        places = zip(spans, words, values, self._translated(draft), self._contexts(draft), strict=True)
        for span, word, value, proposal, contexts in places:
            if value is None or not word[0].isalpha():
                continue
            if value:
                yield Lesson(
                    DICTIONARY, f"{accent}\t{word}", f"{value}\t{readings.get(span, '')}\t{tags.get(span, '')}"
                )
            # How one given sentence happens to put its small words is no correction of the translation.
            if not draft.pair.text(Side.HAKKA) or (value and len(word) > 1):
                yield from habits.lessons(proposal.value, value, contexts, draft.by_hand.has_key(layer, span))


class HakkaReadings(Engine):
    gives = (Layer.HAKKA_READINGS,)

    def _by_dictionary(self, draft: Draft) -> Iterator[tuple[Span, Proposal, tuple[str, ...]]]:
        accent, spans = self.knowledge.hakka_accent(draft.pair), draft.spans(Layer.MANDARIN_WORDS)
        words = [draft.values(Layer.HAKKA_MAPPING).get(span, "") for span in spans]
        for span, word, contexts in zip(spans, words, _accented(words, accent), strict=True):
            yield span, self._reading(word, accent), contexts

    def _reading(self, word: str, accent: str) -> Proposal:
        if readings := self.lexicon.hakka_readings(word, accent):
            chances = {reading: 0.1 / rank for rank, reading in enumerate(readings, start=1)}
            return ranked(chances | {readings[0]: 0.94 if len(readings) == 1 else 0.82}, _("The dictionary's reading"))
        if not any(character >= "\u3400" and not "\uf900" <= character <= "\uffff" for character in word):
            return Proposal("", 1.0, _("Nothing to read"))
        parts = [
            self.lexicon.hakka_readings(word[start:end], accent)
            for start, end in forward(_listed(self.lexicon, word, accent), len(word), {})
        ]
        return Proposal(
            " ".join(part[0] if part else "?" for part in parts),
            0.8 if all(parts) else 0.0,
            _("Put together from its parts"),
        )

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        habits = Habits(self.knowledge, layer)
        return {span: habits.adjust(proposal, contexts) for span, proposal, contexts in self._by_dictionary(draft)}

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        habits, chosen = Habits(self.knowledge, layer), draft.values(layer)
        for span, proposal, contexts in self._by_dictionary(draft):
            yield from habits.lessons(proposal.value, chosen[span], contexts, draft.by_hand.has_key(layer, span))


class HakkaWords(Engine):
    gives = (Layer.HAKKA_WORDS,)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        characters = draft.characters(Side.HAKKA)
        if draft.pair.text(Side.MANDARIN):
            words = [(units[0], units[-1] + 1) for units in draft.shared(hakka_units) if units]
            reason = _("Follows the Mandarin words")
        else:
            listed = _listed(self.lexicon, characters, self.knowledge.hakka_accent(draft.pair))
            words, reason = just_right(listed, len(characters), {}), _("拄好長度 (just-right length)")
        breaks = {at for span in (*words, *draft.pair.decided(Layer.HAKKA_SKIPPED)) for at in span}
        return {(at,): Proposal(BREAK if at in breaks else JOIN, 0.85, reason) for at in range(1, len(characters))}
