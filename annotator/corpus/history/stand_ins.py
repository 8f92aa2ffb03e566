"""Histories for work that came without one: merges made by version 1, its packets, and imported opinions."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace

from annotator.corpus.history.changes import ROOT, Change, History, ancestors, as_opinion, changed_parts
from annotator.corpus.pair import Pair, Review
from annotator.corpus.record import to_record

_MARK = "/"  # in a stand-in's identity, after that of the change that it belongs to


def opinion_changes(holder: Change, before: Pair, after: Pair) -> Iterator[Change]:
    """A change for each opinion that `holder` recorded, so that the sides of its disputes stay on offer."""
    disputed = after.review.disputed
    for name, opinion in after.review.opinions.items():
        if before.review.opinions.get(name) != opinion or disputed - before.review.disputed:
            pair = replace(opinion, review=Review(disputed=disputed))
            yield Change(holder.uid + _MARK + name, frozenset([holder.uid]), pair, disputed, name, holder.at)


def old_merge(change: Change, before: Pair, after: Pair) -> list[Change]:
    """Version 1 kept only the state of a merged packet, under the name of its annotator."""
    name = after.annotator
    agreed = after.confirmed & after.review.opinions.get(name, after).confirmed
    parts = (change.parts | agreed) - after.review.disputed
    outcome = replace(change, parts=parts, annotator=name, by_lead=False)
    return [outcome, *opinion_changes(outcome, before, after)]


def replacing_stand_ins(mine: History, theirs: History) -> dict[str, Change]:
    """`theirs`, and with it the retirement of each stand-in for work whose real changes it holds."""
    whole = dict(theirs)
    for uid, stand_in in mine.items():
        if _MARK not in uid or stand_in.undone:
            continue
        said = as_opinion(stand_in.pair)
        real = [
            change
            for change in theirs.values()
            if _MARK not in change.uid and not change.by_lead and change.uid != ROOT and as_opinion(change.pair) == said
        ]
        if real:
            first = min(real, key=lambda change: (change.undone, len(ancestors(theirs, change.uid))))
            holder = mine[uid.partition(_MARK)[0]]
            for old in (stand_in, holder):
                if old.uid != ROOT and old.annotator == stand_in.annotator and not old.undone:
                    whole[old.uid] = replace(old, undos=old.undos + 1, parents=old.parents | {first.uid})
    return whole


def grafted(mine: History, theirs: History, start: Pair | None, parents: frozenset[str]) -> dict[str, Change]:
    """A version 1 packet begins with the pair as it stood when it was split off, and not as it was imported.

    `start` is that state in this project, which `parents` led to. If it never had it, it counts as one more change.
    """
    root, whole = theirs[ROOT], dict[str, Change]()
    if start is None:
        parts = changed_parts(mine[ROOT].pair, root.pair)
        uid = hashlib.sha256(json.dumps(to_record(root.pair, lists=False)).encode()).hexdigest()
        snapshot = Change(uid, frozenset([ROOT]), root.pair, parts, root.annotator)
        whole[snapshot.uid], parents = snapshot, frozenset([snapshot.uid])
    unseen = start.review.disputed if start else frozenset()
    for uid, change in theirs.items():
        if uid not in mine:
            pair = replace(change.pair, review=replace(change.pair.review, disputed=unseen))
            change = replace(change, pair=pair, parents=parents if ROOT in change.parents else change.parents)
        whole[uid] = change
    return whole | {ROOT: replace(mine[ROOT], undos=root.undos)}
