"""An open project: propose, edit, confirm, undo."""

import getpass
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Self

from rapidfuzz.distance import Levenshtein

from annotator.base.errors import AnnotatorError, Progress, no_progress
from annotator.base.i18n import _
from annotator.base.preferences import preferences
from annotator.corpus.edits import decide
from annotator.corpus.layers import ACCENTS, KEPT, TEXT, Layer, Shape, Side
from annotator.corpus.pair import Pair
from annotator.corpus.record import LISTED_LAYERS, Record, from_record, to_record
from annotator.engines.engine import Draft, Knowledge
from annotator.engines.memory import Memory
from annotator.engines.problems import find_problems
from annotator.engines.proofreading.proofreader import STANDARDS
from annotator.engines.suite import LESSON_VERSION, METHODS, Suite
from annotator.lexicon.lexicon import Lexicon, Models
from annotator.lexicon.records import Source
from annotator.project import resources, word_lists
from annotator.project.ahead import Foreseen, LookAhead
from annotator.project.answering import answer
from annotator.project.editing import Edit, filled
from annotator.project.places import correction_in
from annotator.project.view import Tracked, View, show, without_untouched
from annotator.store.log import Moved, Step
from annotator.store.pairs import teaches
from annotator.store.store import Store

CHOICES: dict[str, Collection[str]] = {
    **METHODS,
    "spelling": STANDARDS,
    "hakka_accent": ACCENTS,
    "taiwanese_accent": ("southern", "northern"),
}
"""The settings that take one of a few values."""
_LEARNT_AT_ONCE = 20  # pairs; after a larger change, the rest are learnt when there is time


def default_annotator() -> str:
    with suppress(OSError, KeyError, ImportError):
        return str(preferences().get("annotator") or getpass.getuser())
    return "?"


def check_settings(settings: Mapping[str, str]) -> None:
    for name, value in settings.items():
        if name == word_lists.WORD_LIST:
            for word in word_lists.loaded(value):
                word.entry(Source.PROJECT)
        elif name not in ("switched_off", word_lists.REFINED) and value not in CHOICES.get(name, ()):
            wrong, known = (value, CHOICES[name]) if name in CHOICES else (name, CHOICES)
            raise AnnotatorError(_("“{value}” is not one of {known}").format(value=wrong, known=", ".join(known)))


def _confirmed(view: View, draft: Draft, groups: Collection[str]) -> tuple[Pair, list[str]]:
    """A pair as Enter leaves it, and the names of what that confirms."""
    pair = filled(draft, list(view.layers))
    names = [layer for layer in view.layers if pair.is_complete(layer)] + [TEXT] * bool(TEXT in groups or pair.original)
    pair = pair.reopened(*names)
    return replace(pair, confirmed=pair.confirmed.union(names), review=replace(pair.review, given_up=False)), names


class Project:
    """Every change is on disk when its method returns."""

    def __init__(self, path: str | PathLike[str], create: bool = False, annotator: str = "") -> None:
        self.store = Store(Path(path), create)
        self.path, self.annotator = (
            self.store.db.path,
            annotator or self.store.db.meta("annotator") or default_annotator(),
        )
        self.progress: Progress = no_progress  # told if the models have to be built first
        self._models: Models | None = None
        self._suite: Suite | None = None
        self._shown: tuple[View, Draft] | None = None
        self.upcoming: tuple[Collection[str], int] | None = None  # what to look ahead to, when there is time
        self._ahead = LookAhead(self.store)
        self._first_views: dict[int, View] = {}
        self._caught_up = False
        self._own_source = uuid.uuid4().hex  # of the pairs that are added one by one

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        self.store.close()

    def refuse_own_file(self, path: Path) -> None:
        if path.exists() and path.samefile(self.path):
            raise AnnotatorError(_("{file} is the project itself. Choose another name.").format(file=path.name))

    # Engines

    def reload(self) -> None:
        """Take up resources or dictionaries that were installed since the project was opened."""
        self._models = self._suite = self._shown = None

    def suite(self) -> Suite:
        db = self.store.db
        db.refresh()
        self.store.memory.trim()
        if self._models is None:
            self._models = resources.models(self.progress)
            if db.writable and db.meta("models") != self._models.folder.name:
                with db.transaction():
                    db.set_meta("models", self._models.folder.name)
                    self.store.memory.mark_stale()
        settings = self.store.log.settings()
        if self._suite is None or self._suite.knowledge.settings != settings:
            self._suite = self.suite_with(settings, self.store.memory)
        return self._suite

    def lexicon(self) -> Lexicon:
        return (self._suite or self.suite()).knowledge.lexicon

    def suite_with(self, settings: Mapping[str, str], memory: Memory) -> Suite:
        """Engines over the same resources, with other settings or another memory."""
        self._models = self._models or resources.models(self.progress)
        return Suite(Knowledge(Lexicon(self._models, word_lists.own_entries(settings)), memory, settings))

    def learn(self, limit: int = -1, stale: bool = True, progress: Progress = no_progress) -> int:
        """Learn pairs that changed since they were last learnt, and give the number still waiting."""
        store = self.store
        waiting = store.memory.waiting(limit, stale) if store.db.writable else []
        for start in range(0, len(waiting), _LEARNT_AT_ONCE):
            progress(start / len(waiting), _("Learning from confirmed pairs"))
            self._learn(waiting[start : start + _LEARNT_AT_ONCE])
        return store.memory.count_waiting() if waiting and limit > 0 else 0

    def catch_up(self) -> None:
        """Learn again what an earlier release learnt in another form. The window does so in spare time instead."""
        db = self.store.db
        if not self._caught_up and db.writable and db.meta("lessons") != LESSON_VERSION:
            self.suite()  # new models mark all lessons as stale
            self.learn(progress=self.progress)
            with db.transaction():
                db.set_meta("lessons", LESSON_VERSION)
        self._caught_up = True

    def _learn(self, numbers: Sequence[int], written: tuple[int, Pair] | None = None) -> None:
        store = self.store
        with store.db.transaction():
            for number in list(dict.fromkeys(numbers))[:_LEARNT_AT_ONCE]:
                store.memory.forget(number)
                if store.pairs.exists(number):
                    pair = written[1] if written and written[0] == number else store.pairs.get(number)
                    if teaches(pair):
                        store.memory.remember(number, self._ahead.lessons(self.suite(), number, pair))
                store.memory.done(number)

    @contextmanager
    def step(self, action: str, seconds: float = 0.0) -> Iterator[Step]:
        """One undo step. What it confirms is learnt in the same transaction."""
        self.suite()  # building the models must not hold the project's lock
        with self.store.log.step(action, self.annotator, seconds) as step:
            yield step
            self._learn(step.touched, step.last)

    # The pair format

    def propose(self, pair: Record, want: Iterable[str]) -> Record:
        """The wanted fields, taking those given as settled. Nothing is stored or learnt."""
        self.catch_up()
        suite = self.suite()
        with self.store.db.reading():
            return answer(suite, pair, list(want))

    def confirm(self, pair: Record) -> int:
        """Store a new pair with the given fields as confirmed, learn from it, and give its number."""
        given = from_record(pair)
        if not given.texts:
            raise AnnotatorError(_("The pair has no text"))
        names = [TEXT, *(layer for layer in LISTED_LAYERS if given.is_complete(layer))]
        confirmed = replace(given, confirmed=frozenset(names), annotator=given.annotator or self.annotator)
        imported = Pair(
            {side: text for side in Side if (text := given.original_text(side))},
            accent=given.accent,
            tlpa=given.tlpa,
            extra=given.extra,
        )
        with self.step("confirm", given.seconds) as step:
            number = self.add(step, imported if imported.texts else replace(imported, texts=given.texts))
            step.write(number, confirmed)
        return number

    def add(self, step: Step, pair: Pair) -> int:
        source = self.store.pairs.new_source(_("Added by {name}").format(name=self.annotator), uid=self._own_source)
        numbers = self.store.pairs.add(source, [pair])
        step.added(numbers)
        return numbers[0]

    def records(self) -> Iterator[Record]:
        """Every pair, in the pair format."""
        return (to_record(self.store.pairs.get(number)) for number in self.store.select())

    # The editor

    def view(self, number: int, groups: Collection[str]) -> View:
        suite = self.suite()
        with self.store.db.reading():
            stored = self.store.pairs.get(number)
            self._shown = self._ahead.view(suite, number, stored, groups) or show(suite, number, stored, groups)
        view = self._shown[0]
        if not stored.confirmed and not stored.annotator:
            self._first_views = dict(list(self._first_views.items())[-20:]) | {number: view}
        return view

    def look_ahead(self, groups: Collection[str], following: int) -> Iterator[Foreseen | None]:
        """Prepare for Enter on the pair shown. It yields between its stages, so that other work can come first."""
        if self._shown and not teaches(self._shown[0].stored):
            view, confirmed = self._shown[0], _confirmed(*self._shown, groups)[0]
            yield from self._ahead.prepare(self.suite(), view, confirmed, groups, following)

    def draft_of(self, view: View) -> Draft:
        """The draft behind a view, with the very proposals that the person saw."""
        if self._shown and (self._shown[0].number, self._shown[0].pair) == (view.number, view.pair):
            return self._shown[1]
        return self.suite().draft(view.pair)

    def _on_screen(self, number: int, groups: Collection[str]) -> tuple[View, Draft]:
        if not self._shown or self._shown[0].number != number:
            self.view(number, groups)
        assert self._shown
        if self._shown[0].stored != self.store.pairs.get(number):
            raise AnnotatorError(
                _("Another program has changed this pair, so your change was not made. Please look again.")
            )
        return self._shown

    def _write(self, step: Step, view: View, pair: Pair, proposed: Mapping[str, Any] | None = None) -> None:
        if pair != view.stored:
            step.write(
                view.number,
                replace(pair, annotator=self.annotator, seconds=round(pair.seconds + step.seconds, 2)),
                proposed,
            )
            if view.problems or pair.texts != view.stored.texts:
                self.store.pairs.set_problems(view.number, len(find_problems(self.suite().draft(pair))))

    def edit(self, number: int, groups: Collection[str], edit: Edit, seconds: float = 0.0) -> View:
        with self.step("edit", seconds) as step:
            view, draft = self._on_screen(number, groups)
            edited = edit(draft)
            if edited != view.pair:
                self._write(step, view, without_untouched(view, edited), _overruled(view, edited))
        return replace(self.view(number, groups), correction=correction_in(draft, edited))

    def answer_suggestion(
        self, number: int, groups: Collection[str], tracked: Tracked, accept: bool, seconds: float = 0.0
    ) -> View:
        with self.step("accept" if accept else "reject", seconds) as step:
            view, _draft = self._on_screen(number, groups)
            side, span = tracked.suggestion.side, tracked.suggestion.span
            pair = (
                without_untouched(view, view.pair, [tracked]) if accept else decide(view.stored, KEPT[side], {span: ""})
            )
            self._write(step, view, pair, {side: [tracked.suggestion.old, tracked.suggestion.new]})
        return replace(self.view(number, groups), correction=correction_in(self.suite().draft(view.stored), pair))

    def confirm_shown(self, number: int, groups: Collection[str], seconds: float = 0.0) -> None:
        """Confirm the layers that are switched on, as they stand on screen."""
        with self.step("confirm", seconds) as step:
            view, draft = self._on_screen(number, groups)
            pair, names = _confirmed(view, draft, groups)
            if pair != view.stored:
                first = (
                    self._first_views.pop(number, None)
                    or show(self.suite(), number, self.store.pairs.as_imported(number), groups)[0]
                )
                self._write(step, view, pair, _tally(first, pair, names))
        self._shown = None

    def revert(self, number: int, pair: Pair, action: str = "revert") -> None:
        """Put a pair in an earlier state. That is a new step, so the history loses nothing."""
        with self.step(action) as step:
            stored = self.store.pairs.get(number)
            # Only adjudication, which shows every side, ends a dispute.
            review = replace(pair.review, opinions=stored.review.opinions, disputed=stored.review.disputed)
            if (pair := replace(pair, review=review)) != stored:
                step.write(number, pair)
        self._shown = None

    def set_note(self, number: int, note: str) -> None:
        with self.store.db.transaction():
            pair = self.store.pairs.get(number)
            self.revert(
                number,
                replace(pair, review=replace(pair.review, note=note), annotator=pair.annotator or self.annotator),
                "note",
            )

    def undo(self) -> Moved | None:
        return self._move(back=True)

    def redo(self) -> Moved | None:
        return self._move(back=False)

    def _move(self, back: bool) -> Moved | None:
        self.suite()
        with self.store.db.transaction():
            moved = self.store.log.move(self.annotator, back)
            self._learn(moved.touched if moved else ())
        self._shown = None
        return moved

    def change_settings(self, changes: Mapping[str, str]) -> None:
        check_settings(changes)
        with self.store.log.step("settings", self.annotator) as step:
            for name, value in changes.items():
                if self.store.log.settings().get(name) != value:
                    step.set(name, value)


def _overruled(view: View, edited: Pair) -> dict[str, Any]:
    """For the log: what had been proposed where this edit decided otherwise."""
    found = {
        layer: [
            [*key, proposals[key].value]
            for key, value in edited.decided(layer).items()
            if key in proposals and proposals[key].value != value
        ]
        for layer, proposals in view.layers.items()
        if edited.text(layer.side) == view.pair.text(layer.side)
    }
    return {str(layer): places for layer, places in found.items() if places}


def text_edits(first: Pair, second: Pair) -> int:
    """The thesis's cost of proofreading: units to insert, delete or replace."""
    sides = (Side.TAIWANESE, Side.ROMANIZATION)
    return sum(
        Levenshtein.distance(*([unit.key for unit in pair.units(side)] for pair in (first, second))) for side in sides
    )


def _tally(first: View, final: Pair, names: Collection[str]) -> dict[str, Any]:
    """For the log: each layer's proposals when the pair was first shown, and how many of them had to be changed."""
    tally: dict[str, Any] = (
        {TEXT: [text_edits(first.stored, final), text_edits(first.pair, final)]} if TEXT in names else {}
    )
    for layer, proposals in first.layers.items():
        if layer in names and layer is not Layer.TONES:
            chosen = final.decided(layer)
            if layer.shape is Shape.LINK:
                tally[layer] = [len({*proposals, *chosen}), len(set(proposals) ^ set(chosen))]
            else:
                before, after = (
                    [proposals[key].value for key in sorted(proposals)],
                    [chosen[key] for key in sorted(chosen)],
                )
                tally[layer] = [max(len(before), len(after)), Levenshtein.distance(before, after)]
    return tally
