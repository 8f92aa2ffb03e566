"""What else a word on screen might be, and the characters for a typed reading."""

from typing import NamedTuple

from annotator.base.i18n import _
from annotator.corpus.layers import WORDS, Layer, Side, Span
from annotator.corpus.pair import Pair, overlap
from annotator.engines.core.interface import Draft
from annotator.engines.hakka.engine import hakka_units
from annotator.engines.readings.engine import Slot, complete
from annotator.engines.translation.engine import TRANSLATION, counterparts, other_side, translate_words
from annotator.lexicon.records import Source
from annotator.project.editor.pair_edits import typed_readings
from annotator.project.project import Project
from annotator.script.spelling import bare
from annotator.script.syllable import SyllableError, has_tone, try_parse

_LISTED = ~(Source.NEWS | Source.HAN2KIP | Source.CORPUS)  # text has slips, which are no homophones


class Wording(NamedTuple):
    text: str
    why: str


def characters_for(project: Project, typed: str) -> list[str]:
    """Words that read as typed, with or without tones, so that no Taiwanese input method is needed."""
    lexicon = project.lexicon()
    try:
        readings = list(map(bare, typed_readings(typed)))
    except SyllableError:
        return []
    if not 0 < len(readings) <= 12:
        return []
    ways = [""]
    for reading in readings:
        tones = (
            [reading]
            if has_tone(typed) or any(map(str.isdecimal, typed))
            else [each for tone in "1234578" if try_parse(each := reading[:-1] + tone) and lexicon.by_reading(each)]
        )
        ways = [f"{way} {each}".strip() for way in ways for each in tones][:3000]
    listed = sorted((each for way in ways for each in lexicon.by_reading(way)), key=lambda each: -each.score)
    pieced = "".join(
        hanji
        for edge in complete(lexicon, [Slot(None, reading) for reading in readings]).path
        for hanji in edge.label.hanji
    )
    return [word for word in dict.fromkeys([*("".join(each.hanji) for each in listed), pieced]) if word >= "\u2e80"][:9]


def _sausage(draft: Draft, side: Side, span: Span) -> list[Wording]:
    """Other translations of the word that stands opposite."""
    source = other_side(side)
    if not draft.pair.units(source):
        return []
    words = draft.spans(WORDS[source])
    opposite = counterparts(draft, source, words, side, range(len(draft.pair.units(side))))
    proposals = translate_words(draft, source, side, draft.knowledge.method(TRANSLATION))
    own = [number for number, units in enumerate(opposite) if units and overlap((units[0], units[-1] + 1), span)]
    if not own:
        return []
    why = _("translates {word}").format(word=draft.words(source)[own[0]])
    whole = (opposite[own[0]][0], opposite[own[0]][-1] + 1) == span
    return [Wording(choice.value, why) for choice in proposals[own[0]].choices if choice.value] if whole else []


def wordings(project: Project, pair: Pair, side: Side, span: Span) -> list[Wording]:
    """What else a word of the text might be."""
    draft, lexicon, found = project.suite().draft(pair), project.lexicon(), []
    word = "".join(draft.characters(side)[slice(*span)])
    if side is Side.TAIWANESE:
        readings = " ".join(bare(draft.values(Layer.READINGS).get((at,), "")) for at in range(*span))
        found += [
            Wording(word, _("in characters")),
            Wording(lexicon.models.table("variants").get(word, word), _("standard characters")),
        ]
        homophones = [
            Wording("".join(each.hanji), _("read the same"))
            for each in lexicon.by_reading(readings)
            if each.sources & _LISTED
        ]
        translations = _sausage(draft, side, span)
        found += (
            [*translations, *homophones]
            if pair.original.get(side) == ""
            else [*homophones[:3], *translations, *homophones[3:]]
        )
    elif side is Side.MANDARIN:
        if pair.text(Side.HAKKA) and span in (
            words := draft.spans(Layer.MANDARIN_WORDS)
        ):  # the Hakka paper's fourth principle
            hakka = "".join(draft.characters(Side.HAKKA)[at] for at in draft.shared(hakka_units)[words.index(span)])
            entries = lexicon.hakka_entries(hakka, draft.knowledge.hakka_accent(pair))
            found += [
                Wording(entry.mandarin, _("translates {word}").format(word=hakka))
                for entry in entries
                if entry.mandarin
            ]
        found += _sausage(draft, side, span)
    distinct = {each.text: each for each in reversed(found)}
    return [distinct[text] for text in dict.fromkeys(each.text for each in found) if text != pair.typed(side, span)][:9]
