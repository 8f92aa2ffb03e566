import pytest
from helpers import ask

from annotator.corpus.layers import BREAK, JOIN, LINK, REFUSED, Layer, Side
from annotator.corpus.links import to_everything
from annotator.corpus.record import from_record
from annotator.engines.links.affinity import train_affinity

AT_HOME = {"mandarin": "他在家裡吃飯", "taiwanese": "伊佇厝裡食飯"}


def spaced(taiwanese, mandarin):
    texts = {"taiwanese": taiwanese, "mandarin": mandarin}
    return texts | {f"{side}_phrases": text.split() for side, text in texts.items()}


def test_the_two_sides_get_corresponding_phrases(project):
    assert project.propose(AT_HOME, ["mandarin_phrases", "taiwanese_phrases"]) == {
        "mandarin_phrases": ["他在家裡", "吃飯"],
        "taiwanese_phrases": ["伊佇厝裡", "食飯"],
    }


@pytest.mark.parametrize(("at", "value"), [(1, BREAK), (4, JOIN)])
def test_a_decided_boundary_is_proposed_on_the_other_side(project, at, value):
    pair = from_record(AT_HOME)
    before, after = (
        project.suite().draft(each).values(Layer.TAIWANESE_PHRASES)[(at,)]
        for each in (pair, pair.deciding(Layer.MANDARIN_PHRASES, {(at,): value}))
    )
    assert before != value == after


def test_words_with_no_counterpart_are_not_linked_to_each_other(project):
    assert ask(project, "links", **spaced("你 咧 看 電視", "你 看 電視 嗎")) == [[0, 0], [2, 1], [3, 2]]


def test_punctuation_is_linked_across_scripts(project):
    assert ask(project, "links", **spaced("『 老師 』 來 .", "「 老師 」 來 。")) == [[n, n] for n in range(5)]


def test_a_made_link_draws_the_rest_and_a_refused_one_frees_its_words(project):
    pair = from_record(spaced("老師 來", "老師 老師 來"))

    def links(decided):
        return project.suite().draft(pair.deciding(Layer.LINKS, decided, partial_links=True)).field(Layer.LINKS)

    for own, other in (((0, 2), 1), ((2, 4), 0)):
        assert links({(0, 2, *own): REFUSED}) == [[0, other], [1, 2]]
        assert links({(0, 2, *own): LINK}) == [[0, 1 - other], [1, 2]]
    assert links({to_everything(pair, Side.TAIWANESE, (0, 2)): REFUSED}) == [[1, 2]]


def test_affinity_pairs_what_is_left_over_and_counts_what_stands_alone():
    table = train_affinity([("伊來", "他來了"), ("伊去", "他去"), ("阮來", "我來了")] * 3)
    assert table["pairs"]["伊他"] > 2 * table["pairs"]["伊了"]
    assert set(table["mandarin-alone"]) == {"了"}
