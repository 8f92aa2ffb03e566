"""Filling in the side that a pair lacks."""

from itertools import accumulate

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.edits import boundaries_of, set_text
from annotator.corpus.layers import LINK, PHRASES, Layer, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.interface import Draft
from annotator.engines.translation.engine import joined, other_side, translate_phrases
from annotator.script.spelling import NEUTRAL, Script, spell
from annotator.script.units import cut


def missing_side(pair: Pair) -> Side | None:
    """Mandarin or Taiwanese, if the pair has only the other."""
    lacking = [side for side in PHRASES if not pair.units(side)]
    return lacking[0] if len(lacking) == 1 else None


def with_translation(draft: Draft) -> Pair:
    """The pair with its missing side drafted phrase by phrase, and those phrases linked."""
    target = missing_side(draft.pair)
    if target is None:
        raise AnnotatorError(_("A translation needs a pair with either Mandarin or Taiwanese, and not both"))
    source, text = other_side(target), ""
    own, phrases = draft.spans(PHRASES[source]), translate_phrases(draft, source)
    for phrase in phrases:
        text = joined(text, phrase)
    pair = set_text(draft.pair, target, text)
    ends = list(accumulate(len(cut(phrase)) for phrase in phrases))
    if not text or ends[-1] != len(pair.units(target)):  # two phrases ran into one unit: leave the links to be proposed
        return pair
    linked = [
        (span, other)
        for span, other in zip(own, zip([0, *ends], ends, strict=False), strict=True)
        if other[0] < other[1]
    ]
    pair = pair.deciding(PHRASES[source], draft.values(PHRASES[source]))
    pair = pair.deciding(PHRASES[target], boundaries_of([other for _span, other in linked], ends[-1]))
    return pair.deciding(Layer.LINKS, {(*a, *b) if source is Side.TAIWANESE else (*b, *a): LINK for a, b in linked})


def hakka_sentence(draft: Draft) -> str:
    text = ""
    for word in draft.field(Layer.HAKKA_MAPPING):
        text = joined(text, word)
    return text


def romanised_sentence(draft: Draft, readings: dict[int, str] | None = None, script: Script = Script.TAILO) -> str:
    """The Taiwanese in romanisation, a word between spaces."""
    units, text = draft.pair.units(Side.TAIWANESE), ""
    known = readings or {key[0]: reading for key, reading in draft.values(Layer.READINGS).items()}
    for start, end in draft.spans(Layer.TAIWANESE_WORDS):
        word = "-".join(spell(known.get(at, units[at].text), script) for at in range(start, end))
        text += (" " if text and units[start].spoken else "") + word.replace("-" + NEUTRAL, NEUTRAL)
    return text
