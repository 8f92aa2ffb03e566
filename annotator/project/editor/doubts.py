"""Which unsure proposals are worth a stop: no free choice, and no consequence of another doubt."""

from collections.abc import Iterable, Mapping

from annotator.corpus.layers import PHRASES, WORDS, Key, Layer, Shape, Side, Span
from annotator.engines.core.proposal import Proposals

# Several answers are right: phrases may be spaced in more than one way, and a gloss has synonyms.
_FREE = frozenset({*PHRASES.values(), Layer.GLOSSES})
_LEAVES = frozenset({Layer.LINKS, Layer.MANDARIN_POS, Layer.SANDHI})  # nothing on their side is proposed from them
Units = set[tuple[Side, int]]


def _units(side: Side, start: int, end: int) -> Units:
    return {(side, at) for at in range(start, end)}


def _touched(layer: Layer, key: Key) -> Units:
    if layer.shape is Shape.BOUNDARY:
        return _units(layer.side, key[0] - 1, key[0] + 1)
    if layer.shape is Shape.SYLLABLE:
        return _units(layer.side, key[0], key[0] + 1)
    if layer.shape is Shape.LINK:
        return _units(Side.TAIWANESE, *key[:2]) | _units(Side.MANDARIN, *key[2:])
    return _units(layer.side, *key)


def quieted(layers: Mapping[Layer, Proposals], unsure_text: Iterable[tuple[Side, Span]]) -> dict[Layer, Proposals]:
    """`layers` come in the order in which they hang on each other. Settling a doubt brings out those behind it."""
    shaky = {unit for side, span in unsure_text for unit in _units(side, *span)}
    result = {}
    for layer, proposals in layers.items():
        result[layer], own = dict(proposals), Units()
        for key in sorted(
            (key for key in proposals if proposals[key].doubtful), key=lambda key: proposals[key].confidence
        ):
            touched = _touched(layer, key)
            # Two unsure gaps beside one character are one question: which way does it go?
            if layer in _FREE or touched & shaky or (layer in WORDS.values() and touched & own):
                result[layer][key] = proposals[key]._replace(quiet=True)
            else:
                own |= touched
        if layer not in _LEAVES:
            shaky |= own
    return result
