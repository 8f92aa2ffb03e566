"""Splitting, joining and inserting pairs."""

import json
from dataclasses import replace

import pytest
from helpers import add, confirm, edit, texts
from hypothesis import given
from hypothesis import strategies as st

from annotator.base.errors import AnnotatorError
from annotator.corpus.layers import TEXT, Layer, Side
from annotator.corpus.pair import Status
from annotator.corpus.record import from_record, to_record
from annotator.corpus.reshaping import halves, joined
from annotator.project.editor import link_edits, pair_edits, reshaping
from annotator.project.exchange.exporting import export
from annotator.project.project import Project
from annotator.project.team import adjudication, merging, packets
from annotator.store.query import Query

PAIR = {
    "mandarin": "我要吃飯，他要喝茶。",
    "taiwanese": "我欲食飯，伊欲啉茶。",
    "romanization": "Guá beh tsia̍h-pn̄g, i beh lim tê.",
    "paragraph_end": True,
}
CUTS = {Side.TAIWANESE: 5, Side.MANDARIN: 5}


def split(project, number, at=None):
    reshaping.split(project, number, project.store.pairs.get(number), {Side.TAIWANESE: at} if at else CUTS)


def test_a_split_keeps_annotations_and_order_and_a_join_reverses_it(project, tmp_path):
    confirm(add(project, PAIR, "落尾"), 1)
    whole = project.store.pairs.get(1)
    split(project, 1)
    first, second, _last = records = list(project.records())
    assert texts(project, "romanization") == ["Guá beh tsia̍h-pn̄g,", "i beh lim tê.", ""]
    assert first["sandhi"] + second["sandhi"] == to_record(whole)["sandhi"] and second["links"][0] == [0, 0]
    assert first["confirmed"] == second["confirmed"] == sorted(whole.confirmed) and "original" not in first
    assert "paragraph_end" not in first and second["paragraph_end"]
    assert project.store.pairs.get(3).source == whole.source
    export(project, path := tmp_path / "out.jsonl")
    assert list(map(json.loads, path.read_text(encoding="utf-8").splitlines())) == records
    reshaping.join_next(project, 1)
    assert list(project.store.select()) == [1, 2] and project.store.pairs.get(1) == whole
    assert project.undo().action == "join" and list(project.records()) == records
    assert project.undo().action == "split" and list(project.store.select()) == [1, 2]
    assert project.store.pairs.get(1) == whole
    assert project.redo() and list(project.records()) == records


def test_each_half_keeps_its_own_first_wording_and_is_not_counted_as_corrected(project):
    edit(add(project, PAIR), 1, pair_edits.reword, side=Side.TAIWANESE, span=(5, 6), wording="阿母")
    split(project, 1)
    assert texts(project, "original") == ["", {"taiwanese": "伊欲啉茶。"}]
    confirm(project, 1)
    assert json.loads(list(project.store.log.entries(1))[-1].proposed)[TEXT] == [0, 0]


def test_joining_keeps_decided_links_and_leaves_the_others_open(project):
    add(project, PAIR | {"mandarin_phrases": ["我要吃飯，他要喝茶。"]}, PAIR)
    edit(project, 1, link_edits.unlink, side=Side.MANDARIN, phrase=(0, 10))
    confirm(project, 1)
    reshaping.join_next(project, 1)
    pair = project.store.pairs.get(1)
    links = project.suite().draft(pair)[Layer.LINKS]
    assert pair.status is Status.EDITED and links and not [key for key in links if key[0] < 10 and key[2] < 10]


@given(st.integers(1, 9), st.integers(0, 10))
def test_any_split_gives_pairs_that_can_be_stored_and_joined_again(taiwanese, mandarin):
    layers = {
        "taiwanese_words": ["我", "欲", "食飯", "，", "伊", "欲", "啉茶", "。"],
        "pos": list("abcdefgh"),
        "sandhi": list("ttt#ttt#"),
        "taiwanese_phrases": ["我欲食飯，", "伊欲啉茶。"],
        "mandarin_phrases": ["我要吃飯，", "他要喝茶。"],
        "links": [[0, 0], [1, 1]],
    }
    pair = from_record(PAIR | layers | {"confirmed": list(layers)})
    parts = halves(pair, {Side.TAIWANESE: taiwanese, Side.MANDARIN: mandarin})
    for part in (*parts, again := joined(*parts)):
        assert from_record(to_record(part, lists=False)) == part and all(
            map(part.is_complete, map(Layer, part.confirmed))
        )
    assert (again.texts, again.decided(Layer.SANDHI)) == (pair.texts, pair.decided(Layer.SANDHI))
    assert (Layer.LINKS in again.confirmed) == (taiwanese == mandarin == 5)


def test_every_page_and_search_has_inserted_pairs_in_their_places(project):
    expected = [f"我{number}" for number in range(12)]
    add(project, *expected)
    for serial, row in enumerate([11, 0, 0, 1, 2, 1, 5, 3, 0, 20]):
        reshaping.insert(project, project.store.select()[row], {Side.TAIWANESE: f"我插{serial}"})
        expected.insert(row + 1, f"我插{serial}")
    assert texts(project, "taiwanese") == expected
    whole = list(project.store.select())
    for query in (Query(), Query("我"), Query("我", "regex"), Query(source=project.reader.sources()[0])):
        assert all(list(project.store.select(query, limit)) == whole[:limit] for limit in (1, 2, 5, 30))


def test_what_cannot_be_done_is_refused(project, tmp_path):
    add(add(project, "一", "二", "三"), "四")
    with pytest.raises(AnnotatorError, match="last pair of its file"):
        reshaping.join_next(project, 3)
    with pytest.raises(AnnotatorError, match="cannot be split"):
        split(project, 1, 1)
    (path,) = packets.split(project, ["A"], 0, tmp_path, Query(numbers=(1, 3)))
    with Project(path) as packet, pytest.raises(AnnotatorError, match="not in this packet"):
        reshaping.join_next(packet, 1)
    pair = project.store.pairs.get(2)
    with project.step("edit") as step:
        step.write(2, replace(pair, review=replace(pair.review, disputed=frozenset([TEXT]))))
    with pytest.raises(AnnotatorError, match="Adjudicate"):
        reshaping.join_next(project, 1)


def test_packets_keep_the_order_and_the_same_split_by_two_people_is_one(project, tmp_path):
    split(add(project, "一二三四", "五六", "七", "八"), 1, 1)
    paths = list(packets.split(project, ["A", "B"], 1, tmp_path, Query(numbers=(2, 3, 4, 5))))
    with Project(paths[0]) as one, Project(paths[1]) as two:
        split(one, 1, 1)
        split(two, 1, 1)
        reshaping.join_next(one, 3)
        reshaping.insert(two, 2, {Side.TAIWANESE: "插"})
        assert texts(one, "taiwanese") == ["二", "三四", "五六", "七八"]
    assert not merging.merge(project, paths).disputed
    assert texts(project, "taiwanese") == ["一", "二", "三四", "五六", "插", "七八"]


def test_a_join_does_not_hide_a_note_that_someone_else_wrote_meanwhile(project, tmp_path):
    (path,) = packets.split(add(project, "一", "二"), ["A"], 0, tmp_path)
    with Project(path) as packet:
        packet.set_note(2, "毋著")
    reshaping.join_next(project, 1)
    assert merging.merge(project, [path]).disputed == 1 and project.store.pairs.get(2).review.note == "A: 毋著"
    adjudication.adjudicate(project, 2, TEXT, project.annotator)
    assert texts(project, "taiwanese") == ["一二"]
