"""Learning the weights of the evidence for links from the starter list's model-labelled pairs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from annotator.corpus.layers import BREAK, JOIN, PHRASES, WORDS, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.interface import Draft
from annotator.engines.links.matching import Sentence
from annotator.engines.links.weighing import Link, Scene
from annotator.engines.phrases.logistic import fit
from annotator.script.units import cut

_SIDES = (Side.TAIWANESE, Side.MANDARIN)
_MERGED_EVERY = 3  # pairs; such a pair is shown again in phrases of several words
_MERGED_GROUPS = (3, 2)  # to a phrase on each side, so that the phrases overlap


class _Word(NamedTuple):
    text: str
    group: str
    optional: bool
    place: int  # of its group in the line


def _words(line: str, side: int) -> Iterator[_Word]:
    for place, item in enumerate(line.split()):
        both, _at, group = item.partition("@")
        for text in filter(None, both.split(":")[-side].split("+")):
            optional = text.startswith("?") and len(text) > 1
            yield _Word(text[optional:], f"@{group}" if group else str(place), optional, place)


def _merged(words: Sequence[_Word], size: int) -> list[list[_Word]]:
    runs = groupby(words, lambda word: word.place // size if any(map(str.isalnum, word.text)) else word)
    return [list(run) for _key, run in runs]


def _example(line: str, merged: bool, draft_of: Callable[[Pair], Draft]) -> tuple[Scene, dict[Link, bool | None]]:
    """A pair's scene, and its links: True where needed, None where possible."""
    words = [list(_words(line, side)) for side in (0, 1)]
    pair = Pair({side: " ".join(word.text for word in own) for side, own in zip(_SIDES, words, strict=True)})
    phrases = []
    for side, own, size in zip(_SIDES, words, _MERGED_GROUPS, strict=True):
        phrases.append(_merged(own, size) if merged else [[word] for word in own])
        for layer, pieces in ((WORDS[side], [[word] for word in own]), (PHRASES[side], phrases[-1])):
            ends = list(accumulate(sum(len(cut(word.text)) for word in piece) for piece in pieces))
            pair = pair.deciding(layer, {(at,): BREAK if at in ends else JOIN for at in range(1, ends[-1])})
    links: dict[Link, bool | None] = {}
    for t, first in enumerate(phrases[0]):
        for m, second in enumerate(phrases[1]):
            if found := [not (a.optional or b.optional) for a in first for b in second if a.group == b.group]:
                links[t, m] = any(found) or None
    draft = draft_of(pair)
    return Scene(draft, *(Sentence.of(draft, side) for side in _SIDES)), links


def train_links(lines: Sequence[str], draft_of: Callable[[Pair], Draft]) -> dict[str, dict[str, float]]:
    examples = [_example(line, False, draft_of) for line in lines]
    examples += [_example(line, True, draft_of) for line in lines[::_MERGED_EVERY]]

    def fitted(features_of: Callable[[Scene], dict[Link, dict[str, float]]]) -> dict[str, float]:
        return fit(
            [
                (features, right)
                for scene, links in examples
                for link, features in features_of(scene).items()
                if (right := links.get(link, False)) is not None
            ]
        )

    alone = fitted(lambda scene: scene.evidence)
    return {"alone": alone, "in-context": fitted(lambda scene: scene.in_context(alone))}
