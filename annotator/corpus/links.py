"""Links join spans of units, so they outlive the splitting and joining of the phrases that show them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from annotator.corpus.layers import LINK, REFUSED, Key, Layer, Side, Span
from annotator.corpus.pair import Pair


def _covering(phrases: Sequence[Span], start: int, end: int) -> range:
    first = bisect_right(phrases, start, key=lambda phrase: phrase[1])
    return range(first, bisect_left(phrases, end, key=lambda phrase: phrase[0]))


def numbered_links(keys: Iterable[Key], taiwanese: Sequence[Span], mandarin: Sequence[Span]) -> list[tuple[int, int]]:
    """The (Taiwanese, Mandarin) phrase numbers that these links touch."""
    return sorted(
        {(t, m) for key in keys for t in _covering(taiwanese, *key[:2]) for m in _covering(mandarin, *key[2:])}
    )


def link_values(
    links: Iterable[tuple[int, int]], taiwanese: Sequence[Span], mandarin: Sequence[Span]
) -> dict[Key, str]:
    return {(*taiwanese[t], *mandarin[m]): LINK for t, m in links}


def end_on(side: Side, link: Key) -> Span:
    return (link[0], link[1]) if side is Side.TAIWANESE else (link[2], link[3])


def to_everything(pair: Pair, side: Side, phrase: Span) -> Key:
    """From a phrase to the whole other side. Refusing this says that the phrase has no counterpart."""
    if side is Side.TAIWANESE:
        return (*phrase, 0, len(pair.units(Side.MANDARIN)))
    return (0, len(pair.units(Side.TAIWANESE)), *phrase)


def lies_within(link: Key, outer: Key) -> bool:
    return outer[0] <= link[0] and link[1] <= outer[1] and outer[2] <= link[2] and link[3] <= outer[3]


def made_links(pair: Pair) -> list[Key]:
    return [key for key, value in pair.decided(Layer.LINKS).items() if value != REFUSED]


def rules_out(pair: Pair, link: Key) -> bool:
    """Whether a person has said that there is no such link. A refusal covers all within it but the links made."""
    decided = pair.decided(Layer.LINKS)
    if decided.get(link) == LINK:
        return False
    return pair.has_whole_links or any(value == REFUSED and lies_within(link, key) for key, value in decided.items())
