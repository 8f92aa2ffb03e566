"""Reading a pair's changes, with their identities and ancestors, out of the log.

A change made in this file is named by a hash of its entry and of all the pair's entries before it. So every copy of a
file gives it the same name, and confirming has nothing more to write. Changes that came from other files are stored
with the entry that brought them.
"""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from annotator.corpus.history.changes import PARTS, ROOT, Change, History, changed_parts, joined, tips, without_opinions
from annotator.corpus.history.stand_ins import old_merge, opinion_changes
from annotator.corpus.pair import Pair
from annotator.corpus.record import from_record, to_record
from annotator.store.connection import Connection
from annotator.store.log import ADDED, PAIR, Step, added_range
from annotator.store.pairs import Pairs, load

MERGE, ADJUDICATE = "merge", "adjudicate"
_NOT_HERE = -1  # the undos of a pair's import, where that was made in another file


class Moment(NamedTuple):
    at: str
    pair: Pair
    history: History


class _Entry(NamedTuple):
    step: int
    reverses: int | None
    action: str
    annotator: str
    at: str
    value: str
    carried: str | None


def write_with_changes(step: Step, number: int, pair: Pair, changes: Iterable[Change]) -> None:
    """Log a state that follows from these changes, and is nobody's work in itself."""
    records = [
        vars(change)
        | {"parents": sorted(change.parents), "parts": sorted(change.parts), "pair": to_record(change.pair, False)}
        for change in changes
    ]
    entry = step.write(number, pair)
    step.log.db.run("INSERT INTO carried VALUES (?, ?)", entry, json.dumps(records, ensure_ascii=False))


def _loaded(carried: str) -> list[Change]:
    return [
        Change(
            **record
            | {
                "parents": frozenset(record["parents"]),
                "parts": frozenset(record["parts"]),
                "pair": from_record(record["pair"]),
            }
        )
        for record in json.loads(carried)
    ]


class Histories:
    """For one job: it reads which imports were undone only once."""

    def __init__(self, db: Connection, pairs: Pairs) -> None:
        self._db, self._pairs = db, pairs
        self._by_lead = not db.meta("annotator")

    @cached_property
    def _additions(self) -> tuple[dict[int, int], Counter[int]]:
        """The merge that first brought each pair, if one did; and how often each addition was undone or redone."""
        merges, brought_by, undos, highest = set[int](), dict[int, int](), Counter[int](), 0
        sql = """SELECT step, reverses, action, subject FROM changes JOIN steps ON steps.id = step
            WHERE kind = ? ORDER BY changes.id"""
        for step, reverses, action, subject in self._db.run(sql, ADDED):
            numbers = added_range(subject)
            if reverses:
                undos.update(each for each in numbers if reverses not in merges or brought_by.get(each) == reverses)
            elif action == MERGE:
                merges.add(step)
                brought_by |= {number: step for number in numbers if number > highest}
            highest = max(highest, numbers[-1])
        return brought_by, undos

    def was_undone(self, number: int) -> bool:
        """Whether a pair's addition ever was."""
        return number in self._additions[1]

    def _root(self, number: int, pair: Pair, entries: list[_Entry]) -> Change:
        brought_by, undos = self._additions[0].get(number), self._additions[1][number]
        if brought_by:
            carried = any(entry.step == brought_by and entry.carried for entry in entries)
            undos = _NOT_HERE if carried or undos % 2 else 0
        state = without_opinions(pair)
        return Change(ROOT, frozenset(), state, PARTS, pair.annotator, "", pair.seconds, self._by_lead, undos)

    def moments(self, number: int) -> Iterator[Moment]:
        """The pair and what this file knew of its history: as imported, and after each entry."""
        sql = """SELECT step, reverses, action, annotator, at, value, carried.changes
            FROM changes JOIN steps ON steps.id = step LEFT JOIN carried ON carried.entry = changes.id
            WHERE kind = ? AND subject = ? ORDER BY changes.id"""
        entries = [_Entry(*row) for row in self._db.rows(sql, PAIR, number)]
        record = self._pairs.imported_record(number)
        pair, digest = load(record), hashlib.sha256(record.encode())
        root = self._root(number, pair, entries)
        own = joined({ROOT: root}, opinion_changes(root, Pair(), pair))
        made, received = defaultdict[int, list[str]](list), defaultdict[int, list[Change]](list)
        undone_steps, last_step, history = set[int](), 0, dict(own)
        run = ""
        yield Moment("", pair, history)
        for entry in entries:
            before, pair = pair, load(entry.value)
            digest.update(json.dumps(entry[2:]).encode())
            uid = digest.hexdigest()[:24]
            run = "" if entry.reverses or entry.carried else run or uid
            if entry.reverses:
                if entry.step != last_step:  # a step can hold several entries for one pair
                    undone_steps ^= {entry.reverses}
                    own |= {each: replace(own[each], undos=own[each].undos + 1) for each in made[entry.reverses]}
                # Undoing a merge only forgets what it brought, so that merging again brings it back.
                kept = (change for step in received if step not in undone_steps for change in received[step])
                history = joined(own, kept)
            elif entry.carried and entry.action != ADJUDICATE:
                changes = _loaded(entry.carried)
                received[entry.step] += changes
                history = joined(history, changes)
            else:
                changes = [replace(each, run=run) for each in self._made(entry, uid, tips(history), before, pair)]
                made[entry.step] += [change.uid for change in changes]
                own, history = joined(own, changes), joined(history, changes)
            last_step = entry.step
            yield Moment(entry.at, pair, history)

    def _made(self, entry: _Entry, uid: str, parents: frozenset[str], before: Pair, after: Pair) -> list[Change]:
        if entry.carried:
            return _loaded(entry.carried)
        parts, seconds = changed_parts(before, after), round(max(0.0, after.seconds - before.seconds), 2)
        by_lead = self._by_lead or entry.action == ADJUDICATE
        change = Change(uid, parents, without_opinions(after), parts, entry.annotator, entry.at, seconds, by_lead)
        if entry.action == MERGE:
            return old_merge(change, before, after)
        return [change, *opinion_changes(change, before, after)]  # the pipe may have been given opinions

    def of(self, number: int) -> History:
        *_earlier, last = self.moments(number)
        return last.history
