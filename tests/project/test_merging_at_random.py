"""A team does things at random. Every decision has a value of its own, by which it can be found again."""

import itertools
import shutil
import tempfile
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from helpers import add, copied
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from annotator.base.errors import AnnotatorError
from annotator.corpus.edits import decide, replace_units
from annotator.corpus.layers import TEXT, Layer, Side
from annotator.corpus.record import to_record
from annotator.project.editor import reshaping
from annotator.project.project import Project
from annotator.project.team import adjudication, merging, packets
from annotator.store import order
from annotator.store.query import Query

PICK = st.integers(0, 11)
PARTS = (Layer.HANJI, Layer.HANJI, Layer.READINGS, TEXT, "note")
MOST_FILES = 6


def marks(pair, part=None):
    """The decisions that can be seen in a pair."""
    shown = {layer: "".join(pair.decided(layer).values()) for layer in (Layer.HANJI, Layer.READINGS)}
    shown |= {TEXT: pair.text(Side.TAIWANESE), "note": pair.review.note}
    return {
        mark for name, text in shown.items() if part in (None, name) for mark in text if "\u7000" <= mark < "\u8000"
    }


@dataclass(frozen=True, eq=False)
class Act:
    made: frozenset = frozenset()
    dismissed: frozenset = frozenset()  # seen, and replaced on purpose


@dataclass
class File:
    project: Project
    done: list = field(default_factory=list)
    undone: list = field(default_factory=list)
    undos: dict = field(default_factory=dict)


class Team(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.files, self.acts, self.serial = Path(tempfile.mkdtemp()), [], [], itertools.count()
        self.passed_on = set()  # acts on which others may have built, whoever undoes them afterwards
        lead = self.open(self.folder / "lead.annotator", create=True, annotator="lead")
        add(lead, "我來去", "你來去").store.log.forbid_undo()
        self.files.append(File(lead))

    def open(self, path, **options):
        project = Project(path, **options)
        project.store.db.run("PRAGMA synchronous = OFF")
        project._learn = lambda *_arguments: None  # no part of merging, and most of its time
        return project

    def file(self, pick):
        return self.files[pick % len(self.files)]

    def record(self, file, before, act):
        if file.project.store.log.last_change() != before:
            file.done.append(act)
            file.undone.clear()
            self.acts.append(act)

    def change(self, which, pick, edit):
        file = self.file(which)
        project, before = file.project, file.project.store.log.last_change()
        if numbers := project.store.select():
            number = numbers[pick % len(numbers) if pick > 7 else 0]
            old = project.store.pairs.get(number)
            new = replace(edit(old), annotator=project.annotator)
            project.revert(number, new, "edit")
            lost = marks(old) - marks(new)
            # Nobody dismisses a side of a dispute by editing, but for what they themselves added to it.
            for part in old.review.disputed:
                lost -= marks(old, part) - {mark for act in file.done for mark in act.made}
            self.record(file, before, Act(frozenset(marks(new) - marks(old)), frozenset(lost)))

    @initialize()
    def first_round(self):
        self.split(0)
        self.split(0)

    @precondition(lambda self: len(self.files) < MOST_FILES)
    @rule(which=st.sampled_from([0, 0, 0, 1]))
    def split(self, which):
        (path,) = packets.split(self.file(which).project, [f"p{next(self.serial)}"], 1, self.folder, Query())
        self.passed_on.update(self.file(which).done)
        self.files.append(File(self.open(path)))

    @precondition(lambda self: len(self.files) < MOST_FILES)
    @rule(which=PICK)
    def copy(self, which):
        file, name = self.file(which), f"c{next(self.serial)}"
        project = self.open(copied(file.project, self.folder / name), annotator=name)
        self.passed_on.update(file.done)
        self.files.append(File(project, list(file.done), list(file.undone), dict(file.undos)))

    @rule(which=PICK, pick=PICK, part=st.sampled_from(PARTS), at=st.integers(0, 1))
    def edit(self, which, pick, part, at):
        mark = chr(0x7000 + next(self.serial))

        def edit(pair):
            if at >= len(pair.units(Side.TAIWANESE)):
                return pair
            if part == "note":
                return replace(pair, review=replace(pair.review, note=mark))
            if part == TEXT:
                return replace_units(pair, Side.TAIWANESE, (at, at + 1), mark)
            return decide(pair, part, {(at,): mark})

        self.change(which, pick, edit)

    @rule(edits=st.lists(st.tuples(PICK, PICK, st.sampled_from(PARTS), st.integers(0, 1)), min_size=2, max_size=4))
    def edit_much(self, edits):
        for each in edits:
            self.edit(*each)

    @rule(first=PICK, second=PICK, part=st.sampled_from(PARTS), lead_joins_in=st.booleans())
    def disagree(self, first, second, part, lead_joins_in):
        """Chance alone seldom gets this far."""
        self.edit(first, 0, part, 0)
        self.edit(second + 1, 0, part, 0)
        self.merge(0, [first, second + 1])
        if lead_joins_in:
            self.edit(0, 0, part, 0)

    @rule(which=PICK, pick=PICK)
    def confirm(self, which, pick):
        self.change(which, pick, lambda pair: replace(pair, confirmed=frozenset([TEXT, *pair.decisions])))

    @rule(which=PICK)
    def add_pair(self, which):
        file, mark = self.file(which), chr(0x7000 + next(self.serial))
        file.project.confirm({"taiwanese": f"{mark}來去"})
        self.record(file, None, Act(frozenset(mark)))

    @rule(which=PICK, pick=PICK, how=st.sampled_from(["split", "split", "join", "insert"]), at=st.integers(1, 2))
    def reshape(self, which, pick, how, at):
        file, mark = self.file(which), chr(0x7000 + next(self.serial))
        project, before = file.project, file.project.store.log.last_change()
        if numbers := project.store.select():
            number, found, text = (
                numbers[pick % len(numbers) if pick > 5 else 0],
                self.findable(project),
                self.text(project),
            )
            with suppress(AnnotatorError):  # disputed, too short, or the last
                if how == "split":
                    reshaping.split(project, number, project.store.pairs.get(number), {Side.TAIWANESE: at})
                elif how == "join":
                    reshaping.join_next(project, number)
                else:
                    reshaping.insert(project, number, {Side.TAIWANESE: f"{mark}來去"})
            assert self.text(project).replace(f"{mark}來去", "") == text and self.findable(project) - {mark} == found
            self.record(file, before, Act(frozenset(self.findable(project) - found)))

    def text(self, project):
        return "".join(record["taiwanese"] for record in project.records())

    @rule(which=PICK, back=st.sampled_from([True, True, False]))
    def undo(self, which, back):
        file = self.file(which)
        source, target = (file.done, file.undone) if back else (file.undone, file.done)
        assert bool(file.project.undo() if back else file.project.redo()) == bool(source)
        if source:
            target.append(act := source.pop())
            file.undos[act] = file.undos.get(act, 0) + 1

    @rule(into=st.sampled_from([0, 0, 0, 1, 3]), others=st.lists(PICK, min_size=1, max_size=3))
    def merge(self, into, others):
        file = self.file(into)
        before = file.project.store.log.last_change()
        merging.merge(file.project, [self.file(each).project.path for each in others if self.file(each) is not file])
        self.passed_on.update(act for each in others for act in self.file(each).done)
        self.record(file, before, Act())

    @rule(which=st.sampled_from([0, 0, 0, 1]), pick=PICK)
    def adjudicate(self, which, pick):
        file = self.file(which)
        if dispute := adjudication.next_dispute(file.project)[0]:
            project, number, part = file.project, dispute.number, dispute.layer
            sides, before = adjudication.sides_of(project, number, part), self.findable(project)
            who = list(sides)[pick % len(sides)]
            adjudication.adjudicate(project, number, part, who)
            assert part not in project.store.pairs.get(number).review.disputed
            rejected = {mark for side in sides.values() for mark in marks(side, None if part == TEXT else part)}
            assert marks(sides[who], part) <= self.findable(project) or part != TEXT
            assert before - self.findable(project) <= rejected or part == TEXT
            self.record(file, None, Act(dismissed=frozenset(before - self.findable(project))))

    def findable(self, project):
        """The decisions that are in force or offered in a dispute."""
        found = set()
        for number in project.store.select():
            found |= marks(pair := project.store.pairs.get(number))
            for part in pair.review.disputed:
                for side in adjudication.sides_of(project, number, part).values():
                    found |= marks(side, part)
        return found

    def everything(self, name, paths):
        with self.open(copied(self.files[0].project, self.folder / name), annotator="lead") as project:
            for path in paths:
                merging.merge(project, [path])
            last = project.store.log.last_change()
            merging.merge(project, paths)
            assert project.store.log.last_change() == last
            pairs = project.store.pairs
            state = {pairs.origin(number): to_record(pairs.get(number)) for number in project.store.select()}
            places = [order.place_of(pairs, number) for number in project.store.select()]
            article = [place for place in places if place.source == pairs.origin(1).uid]
            assert article == sorted(article) == places[: len(article)]
            return state, self.findable(project)

    def teardown(self):
        try:
            paths = [file.project.path for file in self.files[1:]]
            state, found = self.everything("forwards", paths)
            assert self.everything("backwards", paths[::-1]) == (state, found)
            standing = [act for act in self.acts if max(file.undos.get(act, 0) for file in self.files) % 2 == 0]
            made = {mark for act in standing for mark in act.made}
            dismissed = {mark for act in (*standing, *self.passed_on) for mark in act.dismissed}
            assert made - dismissed <= found
        finally:
            for file in self.files:
                file.project.close()
            shutil.rmtree(self.folder)


def test_order_and_repetition_do_not_matter_and_no_decision_is_lost():
    run_state_machine_as_test(Team, settings=settings(max_examples=25, stateful_step_count=30))
