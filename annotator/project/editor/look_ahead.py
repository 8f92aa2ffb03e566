"""While a person reads: what Enter would teach, and how the next pair would then look."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from annotator.corpus.pair import Pair
from annotator.engines.core.interface import Draft
from annotator.engines.core.memory import Lesson, Sums, summed
from annotator.engines.suite import Suite
from annotator.project.editor.view import View, show
from annotator.project.handiwork import handiwork
from annotator.store.store import Store


class Foreseen(NamedTuple):
    """The view that will follow if this pair is confirmed as it stands, with these layers switched on."""

    number: int
    pair: Pair
    groups: frozenset[str]
    view: View


@dataclass
class _Work:
    """Each part counts only if its key still describes the project."""

    key: tuple[object, ...]
    stages: Iterator[list[Lesson]]
    gathered: list[Lesson] = field(default_factory=list)
    sums: Sums | None = None
    shown: tuple[View, Draft] | None = None
    shown_key: tuple[object, ...] = ()
    learnt: bool = False  # those very lessons, without which `shown` does not hold

    def finish(self) -> Sums:
        if self.sums is None:
            self.sums = summed(chain(self.gathered, *self.stages))
        return self.sums


class LookAhead:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._work: _Work | None = None

    def _key(self, suite: Suite, number: int, pair: Pair) -> tuple[object, ...]:
        return suite, self._store.memory.revision, number, replace(pair, annotator="", seconds=0.0)

    def _view_key(self, suite: Suite, steps: int, *shown: object) -> tuple[object, ...]:
        return suite, self._store.log.last_change() + steps, self._store.memory.revision + steps, *shown

    def prepare(
        self, suite: Suite, view: View, confirmed: Pair, groups: Collection[str], following: int
    ) -> Iterator[Foreseen | None]:
        """If it is dropped between two stages, the next call goes on from there."""
        store, key = self._store, self._key(suite, view.number, confirmed)
        if not self._work or self._work.key != key:
            self._work = _Work(key, suite.lessons_by_layer(confirmed, handiwork(store, view.number)))
        work = self._work
        while work.sums is None:
            with store.db.reading():
                if (lessons := next(work.stages, None)) is None:
                    work.finish()
                else:
                    work.gathered += lessons
            yield None
        if following == view.number or not store.pairs.exists(following):
            return
        with store.db.reading():
            stored = store.pairs.get(following)
            if (key := self._view_key(suite, 1, following, stored, set(groups))) == work.shown_key:
                return
            with store.memory.assuming(work.finish()):
                work.shown, work.shown_key = show(suite, following, stored, groups), key
        yield Foreseen(view.number, view.pair, frozenset(groups), work.shown[0])

    def lessons(self, suite: Suite, number: int, pair: Pair) -> Sums:
        if self._work and self._work.key == self._key(suite, number, pair):
            self._work.learnt = True
            return self._work.finish()
        return suite.lessons(pair, handiwork(self._store, number))

    def view(self, suite: Suite, number: int, stored: Pair, groups: Collection[str]) -> tuple[View, Draft] | None:
        work = self._work
        ready = work and work.learnt and work.shown_key == self._view_key(suite, 0, number, stored, set(groups))
        return work.shown if work and ready else None
