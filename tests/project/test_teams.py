import random

import pytest
import sacrebleu
from helpers import add, confirm, edit, texts
from nltk.metrics.agreement import AnnotationTask

from annotator.base.errors import AnnotatorError
from annotator.corpus.layers import Layer, Side
from annotator.project.editor import pair_edits
from annotator.project.project import Project
from annotator.project.reports import measures
from annotator.project.team import adjudication, agreement, merging
from annotator.project.team.packets import split


@pytest.fixture
def packets(project, tmp_path):
    add(project, *(f"{who}欲食飯" for who in "我你伊阮咱恁"))
    paths = list(split(project, ["甲", "乙"], 1 / 3, tmp_path / "packets"))
    with Project(paths[0]) as first, Project(paths[1]) as second:
        yield first, second


def merge(project, packets):
    return merging.merge(project, [packet.path for packet in packets])


def test_packets_share_the_overlap_and_part_the_rest(project, packets):
    assert ["".join(text[0] for text in texts(packet, "taiwanese")) for packet in packets] == ["我你伊阮", "我阮咱恁"]
    assert packets[0].annotator == "甲" and packets[0].undo() is None
    with pytest.raises(AnnotatorError, match="exists already"):
        split(project, ["甲"], 0, packets[0].path.parent)


def test_merging_twice_changes_nothing_and_is_one_undo_step(project, packets):
    before = list(project.records())
    for packet in packets:
        for number in range(1, 5):
            confirm(packet, number)
    packets[1].confirm({"taiwanese": "新的"})
    merged = merge(project, packets)
    assert (merged.changed, merged.added, merged.disputed) == (7, 1, 0)
    once, changes = list(project.records()), project.store.log.last_change()
    assert all("sandhi" in record["confirmed"] for record in once[:6])
    merge(project, packets)
    assert (list(project.records()), project.store.log.last_change()) == (once, changes)
    project.undo()
    assert list(project.records()) == before


def test_work_on_different_layers_is_combined(project, packets):
    edit(project, 1, pair_edits.choose, layer=Layer.SANDHI, key=(1,), value="#")
    edit(packets[0], 1, pair_edits.reword, side=Side.TAIWANESE, span=(0, 1), wording="阿母")
    edit(packets[1], 1, pair_edits.choose, layer=Layer.POS, key=(2, 4), value="Nv")
    packets[1].set_note(1, "怪")
    assert not merge(project, packets).disputed
    pair = project.store.pairs.get(1)
    assert (pair.text(Side.TAIWANESE), pair.decided(Layer.SANDHI), pair.decided(Layer.POS)) == (
        "阿母欲食飯",
        {(2,): "#"},
        {(3, 5): "Nv"},
    )
    assert pair.review.note == "乙: 怪"


def test_a_difference_is_kept_measured_and_adjudicated(project, packets):
    edit(packets[1], 1, pair_edits.choose, ["sandhi"], layer=Layer.SANDHI, key=(0,), value="#")
    for packet in packets:
        confirm(packet, 1, ["sandhi", "words"])
    assert merge(project, packets).disputed == 1
    assert project.store.pairs.get(1).confirmed == {"taiwanese_words"}
    figures = {each.layer: (each.measure, round(each.value, 2)) for each in agreement.agreement(project)}
    assert (figures["taiwanese_words"], figures["sandhi"]) == (("F", 1.0), ("κ", 0.64))
    dispute, left = adjudication.next_dispute(project)
    assert (left, dispute.layer, {who: way[0] for who, way in dispute.ways.items()}) == (
        1,
        "sandhi",
        {"甲": "我/t", "乙": "我/#"},
    )
    adjudication.adjudicate(project, 1, "sandhi", "乙")
    merge(project, packets)
    assert texts(project, "sandhi", "tones")[0] == (["#", "$", "t", "#"], [2, 1, 3, 7]) and adjudication.next_dispute(
        project
    ) == (None, 0)
    project.undo()
    assert adjudication.next_dispute(project)[1] == 1


def test_an_annotators_own_later_correction_is_no_dispute(project, packets):
    for mark in "#%":
        edit(packets[0], 2, pair_edits.choose, layer=Layer.SANDHI, key=(0,), value=mark)
        confirm(packets[0], 2)
        assert not merge(project, packets).disputed
    assert texts(project, "sandhi")[1][0] == "%"


def test_different_wordings_are_disputed(project, packets):
    for packet, wording in zip(packets, "阮咱", strict=True):
        edit(packet, 1, pair_edits.reword, side=Side.TAIWANESE, span=(0, 1), wording=wording)
    merge(project, packets)
    adjudication.adjudicate(project, 1, "text", "乙")
    assert texts(project, "taiwanese", "original")[0] == ("咱欲食飯", {"taiwanese": "我欲食飯"})


def test_kappa_and_bleu_agree_with_independent_implementations():
    chance = random.Random(3)
    judged = [(first := chance.choice("aabc"), chance.choice(first * 3 + "bcd")) for _ in range(200)]
    task = AnnotationTask([(coder, item, pair[coder]) for item, pair in enumerate(judged) for coder in (0, 1)])
    assert measures.cohen_kappa(judged) == pytest.approx(task.kappa())
    found, right = ["我欲去學校食飯", "伊真歡喜"], ["我欲去學校食晝頓", "伊真歡喜啦"]
    assert 100 * measures.bleu(list(zip(found, right, strict=True))) == pytest.approx(
        sacrebleu.corpus_bleu(found, [right], tokenize="char").score
    )
