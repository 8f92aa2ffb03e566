"""Merging loses nobody's work, whatever comes back and in whatever order."""

import json
import shutil
from contextlib import ExitStack
from dataclasses import replace

import pytest
from helpers import FIXTURES, add, confirm, copied, edit, texts

from annotator.corpus.layers import Layer, Side
from annotator.project.editor import pair_edits
from annotator.project.project import Project
from annotator.project.resources import word_lists
from annotator.project.team import adjudication, agreement, merging, packets

OLD = FIXTURES / "team-1"


@pytest.fixture
def opening():
    with ExitStack() as stack:
        yield lambda path, **options: stack.enter_context(Project(path, **options))


@pytest.fixture
def split(project, opening, tmp_path_factory):
    add(project, "我欲食飯", "你欲食飯")
    return lambda *names: [opening(path) for path in packets.split(project, names, 1, tmp_path_factory.mktemp("round"))]


def mark(project, value, number=1, sure=True):
    edit(project, number, pair_edits.choose, ["sandhi"], layer=Layer.SANDHI, key=(0,), value=value)
    if sure:
        confirm(project, number, ["sandhi"])


def merge(project, *others):
    return merging.merge(project, [getattr(other, "path", other) for other in others])


def in_force(project, number=1):
    pair = project.store.pairs.get(number)
    assert not pair.review.disputed
    return pair.decided(Layer.SANDHI).get((0,))


def offered(project, number=1):
    assert "sandhi" in project.store.pairs.get(number).review.disputed - project.store.pairs.get(number).confirmed
    sides = adjudication.sides_of(project, number, "sandhi")
    return {who: pair.decided(Layer.SANDHI)[(0,)] for who, pair in sides.items()}


def remove(project, number):
    pair = project.store.pairs.get(number)
    project.revert(number, replace(pair, review=replace(pair.review, removed=True)), "remove")


def test_an_older_copy_of_a_packet_changes_nothing(project, split, tmp_path):
    (packet,) = split("A")
    mark(packet, "#")
    older = copied(packet, tmp_path / "older.annotator")
    mark(packet, "%")
    merge(project, packet)
    assert merge(project, older).changed == 0 and in_force(project) == "%"


def test_the_packet_of_an_earlier_round_changes_nothing(project, split):
    (first,) = split("A")
    mark(first, "#", sure=False)
    merge(project, first)
    (second,) = split("A")
    mark(second, "%")
    merge(project, second, first)
    assert in_force(project) == "%" and "sandhi" in project.store.pairs.get(1).confirmed


def test_two_people_on_copies_of_one_packet(project, split, opening, tmp_path):
    (packet,) = split("A")
    copy = opening(copied(packet, tmp_path / "copy.annotator"))
    mark(packet, "#")
    mark(packet, "@", 2)
    mark(copy, "%")
    assert merge(project, packet, copy).disputed == 1
    assert sorted(offered(project)) == ["A", "A (2)"] and set(offered(project).values()) == {"#", "%"}
    assert in_force(project, 2) == "@"


def test_the_leads_decision_between_two_merges_is_on_offer(project, split):
    first, second = split("A", "B")
    mark(first, "#")
    mark(second, "#")
    merge(project, first)
    mark(project, "%")
    merge(project, second)
    assert offered(project) == {"B": "#", "tester": "%"}
    assert project.store.pairs.get(1).review.opinions["tester"].decided(Layer.SANDHI)[(0,)] == "%"


def test_a_packet_neither_overwrites_nor_deletes_what_the_lead_confirmed(project, split):
    for number in (1, 2):
        mark(project, "%", number)
        edit(
            project, number, pair_edits.choose, layer=Layer.GLOSSES, key=(0, 1), value="某"
        )  # so that it is still open
    (packet,) = split("A")
    mark(packet, "#")
    packet.revert(2, packet.store.pairs.get(2).without(Layer.SANDHI))
    merge(project, packet)
    assert offered(project) == {"A": "#", "tester": "%"}
    assert in_force(project, 2) == "%" and "sandhi" in project.store.pairs.get(2).confirmed


def test_editing_a_disputed_layer_dismisses_nobody(project, split):
    first, second = split("A", "B")
    mark(first, "#")
    mark(second, "%")
    merge(project, first, second)
    mark(project, "$", sure=False)
    mark(project, "@", sure=False)
    first.set_note(1, "註")
    merge(project, first)
    assert offered(project) == {"A": "#", "B": "%", "tester": "@"}


def test_a_later_note_removal_and_undo_arrive(project, split):
    (packet,) = split("A")
    mark(packet, "#", 2)
    mark(packet, "#", sure=False)
    merge(project, packet)
    packet.undo()
    packet.set_note(1, "註")
    remove(packet, 2)
    (arrival,) = merge(project, packet).arrivals
    assert (arrival.noted, arrival.removed, in_force(project)) == ({1}, {2}, None)
    assert [record["review"]["note"] for record in project.records()] == ["A: 註"]


def test_added_pairs_come_and_go_with_undo_on_either_side(project, split):
    (packet,) = split("A")
    packet.confirm({"taiwanese": "新的"})
    merge(project, packet)
    project.undo()
    assert merge(project, packet).added == 1 and texts(project, "taiwanese", "confirmed")[2] == ("新的", ["text"])
    for move, count in ((packet.undo, 2), (packet.redo, 3)):
        move()
        merge(project, packet)
        assert len(project.store.select()) == count


def test_work_on_pairs_whose_import_was_undone_brings_them_back(project, split):
    (packet,) = split("A")
    project.undo()
    mark(packet, "#", 2)
    merge(project, packet)
    assert list(project.store.select()) == [2] and in_force(project, 2) == "#"


@pytest.mark.parametrize("change", ["reword", "remove"])
def test_work_on_a_text_that_someone_else_changed_is_disputed(project, split, change):
    first, second = split("A", "B")
    mark(first, "%")
    if change == "remove":
        remove(second, 1)
    else:
        edit(second, 1, pair_edits.reword, side=Side.TAIWANESE, span=(0, 1), wording="阮")
    assert merge(project, first, second).disputed == 1
    dispute, _left = adjudication.next_dispute(project)
    assert (dispute.layer, list(dispute.ways)) == ("text", ["A", "B"])
    adjudication.adjudicate(project, 1, "text", "A")
    assert in_force(project) == "%" and project.store.pairs.get(1).confirmed >= {"text", "sandhi"}
    project.undo()
    adjudication.adjudicate(project, 1, "text", "B")
    assert adjudication.next_dispute(project) == (None, 0)
    assert texts(project, "taiwanese")[0] == ("你欲食飯" if change == "remove" else "阮欲食飯")


def test_a_dispute_survives_export_and_import(project, split, opening, tmp_path):
    first, second = split("A", "B")
    mark(first, "#")
    mark(second, "%")
    merge(project, first, second)
    other = add(opening(tmp_path / "b.annotator", create=True), *project.records())
    assert offered(other) == {"A": "#", "B": "%"}
    adjudication.adjudicate(other, 1, "sandhi", "A")
    assert in_force(other) == "#"


def test_a_word_taken_off_the_list_does_not_return(project, split):
    def listing(target, *words):
        target.change_settings({word_lists.WORD_LIST: word_lists.dumped(map(word_lists.OwnWord, words))})

    listing(project, "舊詞")
    (packet,) = split("A")
    listing(project)
    listing(packet, "舊詞", "新詞")
    merge(project, packet)
    assert project.store.log.settings()[word_lists.WORD_LIST] == word_lists.dumped([word_lists.OwnWord("新詞")])


def test_a_preview_shows_what_will_arrive_and_changes_nothing(project, split, annotator):
    first, second = split("A", "B")
    mark(first, "#")
    mark(second, "%")
    second.confirm({"taiwanese": "新的"})
    before = list(project.records())
    printed = annotator("merge", project.path, first.path, second.path, "--preview")[1].splitlines()
    assert printed[2].split("\t")[1:] == ["B", "2", "1", "0", "0", "1", "0"] and "1 will be disputed" in printed[3]
    assert list(project.records()) == before and project.undo().action == "import"


# The files of team-1 were written by version 1. A's early packet and B's were merged, and pair 2 adjudicated for B.
# Then A went on to correct pairs 3 and 4, of which B had done 4 too, and to do 5 and 6.


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(OLD, tmp_path / "old")


def test_version_1_opens_whole_with_its_disputes(old, opening):
    project = opening(old / "team.annotator")
    assert list(project.records()) == list(map(json.loads, (old / "team.jsonl").read_text("utf-8").splitlines()))
    assert offered(project) == {"A": "#", "B": "%"}
    adjudication.adjudicate(project, 1, "sandhi", "B")
    assert in_force(project) == "%" and [project.undo().action for _ in range(3)][2] == "merge"
    assert not project.store.pairs.get(1).decisions


@pytest.mark.parametrize("order", [["A"], ["A-early", "B", "A"], ["A", "B", "A-early", "A"]])
@pytest.mark.parametrize("upgraded", [False, True])
def test_version_1_packets_still_merge(old, opening, order, upgraded):
    project, paths = opening(old / "team.annotator"), [old / f"team-{name}.annotator" for name in order]
    if upgraded:
        Project(old / "team-A.annotator").close()
    before = [path.read_bytes() for path in paths]
    for path in paths:
        merge(project, path)
    assert (offered(project, 1), offered(project, 4)) == ({"A": "#", "B": "%"}, {"A": "%", "B": "#"})
    assert [in_force(project, number) for number in (2, 3, 5, 6)] == ["%", "%", "#", "#"]
    assert project.store.pairs.get(3).review.note == "A: 註" and len(project.store.select()) == 7
    assert {(each.first, each.second) for each in agreement.agreement(project)} == {("A", "B")}
    assert [path.read_bytes() for path in paths] == before and not list(old.glob("team-*-shm"))


def test_a_version_1_backup_is_restored_and_its_packets_merge(old, opening, annotator):
    assert annotator("backup", old / "team.annotator", "--restore", old / "backup.annotator")[0] == 0
    project = opening(old / "team.annotator")
    assert merge(project, *old.glob("team-*.annotator")).disputed == 3 and in_force(project, 5) == "#"


def test_a_side_that_was_not_on_screen_is_not_replaced(project, split, opening, tmp_path):
    first, second = split("A", "B")
    mark(first, "#")
    mark(second, "%")
    merge(project, first, second)
    copy = opening(copied(project, tmp_path / "copy.annotator"), annotator="tester")
    mark(project, "$", sure=False)
    mark(copy, "@", sure=False)
    merge(project, copy)
    hidden = {"$", "@"} - {project.store.pairs.get(1).decided(Layer.SANDHI)[(0,)]}
    mark(project, "t", sure=False)
    assert set(offered(project).values()) >= {"#", "%", "t", *hidden}
