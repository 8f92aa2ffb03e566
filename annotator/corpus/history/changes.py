"""A pair's history as a graph of changes, which copies of a project can put together in any order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from annotator.corpus.layers import TEXT, Layer, Side
from annotator.corpus.pair import Pair, Review

ROOT = "import"
"""The identity of the change that brought a pair in. Every other descends from it."""
REMARKS = ("note", "flag", "given_up")
ATTRIBUTES = ("accent", "tlpa", "extra")
PARTS = frozenset([TEXT, *Layer, *REMARKS, *ATTRIBUTES])
"""What two people can change without getting in each other's way. Removing a pair is a change to its TEXT."""
_ALSO_RESTS_ON = {Layer.LINKS: Side.MANDARIN, Layer.READINGS: Side.ROMANIZATION, Layer.TONES: Side.ROMANIZATION}


@dataclass(frozen=True)
class Change:
    uid: str
    parents: frozenset[str]  # the newest changes that its author's file held
    pair: Pair  # as its author left it
    parts: frozenset[str]  # those that it changed
    annotator: str
    at: str = ""
    seconds: float = 0.0
    by_lead: bool = False  # made in the project itself and not in a packet, or an adjudication
    undos: int = 0  # rises with each undo and each redo, so the highest count is the latest word
    run: str = ""  # shared by changes that were made one after another, with no merge or undo between them

    @property
    def undone(self) -> bool:
        return self.undos % 2 == 1


History = Mapping[str, Change]


def joined(history: History, changes: Iterable[Change]) -> dict[str, Change]:
    """All that either knows. Neither order nor repetition makes a difference."""
    whole = dict(history)
    for change in changes:
        known = whole.get(change.uid, change)
        latest = change if change.undos > known.undos else known
        whole[change.uid] = replace(latest, parents=known.parents | change.parents)
    return whole


def news(history: History, other: History) -> list[Change]:
    """The changes of `other` that would tell `history` something."""
    return [
        change
        for uid, change in other.items()
        if uid not in history or change.undos > history[uid].undos or not change.parents <= history[uid].parents
    ]


def tips(history: History) -> frozenset[str]:
    """The parents of a change that is made now."""
    standing = [change for change in history.values() if not change.undone]
    built_on = {uid for change in standing for uid in change.parents}
    return frozenset({change.uid for change in standing} - built_on or {ROOT})


def ancestors(history: History, uid: str) -> set[str]:
    found, waiting = set[str](), [uid]
    while waiting:
        if change := history.get(waiting.pop()):
            waiting += change.parents - found
            found |= change.parents
    return found - {uid}


def _value(pair: Pair, part: str) -> object:
    if part in REMARKS:
        return getattr(pair.review, part)
    if part in ATTRIBUTES:
        return getattr(pair, part)
    standing = (part in pair.confirmed, part in pair.review.bulk, part in pair.review.disputed)
    if part == TEXT:
        return pair.texts, pair.review.removed, standing
    return pair.decisions.get(Layer(part)), part == Layer.LINKS and pair.partial_links, standing


def changed_parts(before: Pair, after: Pair) -> frozenset[str]:
    """Rewording a text also changes the layers on it, since their places are counted in that text."""
    sides = {side for side in Side if before.text(side) != after.text(side)}
    moved = {layer for layer in after.decisions if layer.side in sides or _ALSO_RESTS_ON.get(layer) in sides}
    return frozenset(moved | {part for part in PARTS if _value(before, part) != _value(after, part)})


def without_opinions(pair: Pair) -> Pair:
    return replace(pair, review=replace(pair.review, opinions={})) if pair.review.opinions else pair


def as_opinion(pair: Pair) -> Pair:
    """What a person says is in a pair, without their remarks and what they accepted unseen."""
    unseen = (layer for layer in Layer if layer in pair.review.bulk)
    return replace(pair, review=Review(), extra={}).without(*unseen)
