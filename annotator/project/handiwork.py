"""Telling from the log what a person changed in a pair, and what they only accepted with Enter."""

from collections import defaultdict
from collections.abc import Iterator

from annotator.corpus.diff import UnitMap, anchored, hunks
from annotator.corpus.layers import TEXT, Key, Layer, Shape, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.interface import EVERYTHING, Handiwork
from annotator.store.history import MERGE, Histories
from annotator.store.pairs import load
from annotator.store.store import Store


def handiwork(store: Store, number: int) -> Handiwork:
    entries = list(store.log.entries(number))
    # Enter logs what had been proposed. Without that, the pair came in one piece through the pipe.
    if any(entry.action == "confirm" and not entry.proposed for entry in entries):
        return EVERYTHING
    if any(entry.action == MERGE for entry in entries):
        history = Histories(store.db, store.pairs).of(number)
        standing = (change for change in history.values() if not change.undone)
        steps = [
            (history[min(known)].pair, change.pair) for change in standing if (known := change.parents & history.keys())
        ]
    else:
        states = [store.pairs.imported_record(number), *(entry.value or "{}" for entry in entries)]
        steps = [
            (load(states[at]), load(states[at + 1])) for at, entry in enumerate(entries) if entry.action != "confirm"
        ]
    keys: dict[Layer, set[Key]] = defaultdict(set)
    wordings: set[str] = set()
    final = store.pairs.get(number) if steps else Pair()
    for before, after in steps:
        # A step that leaves a layer confirmed has filled it in with proposals.
        accepted = after.confirmed | after.review.bulk
        if TEXT not in accepted:
            wordings.update(_new_wordings(before, after))
        for layer in after.decisions.keys() - accepted:
            keys[layer].update(_changed_keys(layer, before, after, final))
    return Handiwork(keys, wordings)


def _new_wordings(before: Pair, after: Pair) -> Iterator[str]:
    for side in (Side.TAIWANESE, Side.ROMANIZATION):
        old = before.units(side)
        for _old_span, span in anchored(hunks(old, after.units(side)), len(old)):
            yield after.typed(side, span).lstrip("-")


def _changed_keys(layer: Layer, before: Pair, after: Pair, final: Pair) -> Iterator[Key]:
    """At their places in the final text. Decisions that only moved with the text are left out."""
    units = after.units(layer.side)
    if layer.shape is Shape.LINK or len(before.units(layer.side)) != len(units):
        return
    moved = UnitMap(hunks(units, final.units(layer.side)), len(units))
    for key, value in after.decided(layer).items():
        if before.decided(layer).get(key) != value and key[0] in moved.starts:
            yield tuple(at + moved.starts[key[0]] - key[0] for at in key)
