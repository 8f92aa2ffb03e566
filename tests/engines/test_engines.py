import random

import kenlm
import pytest
from helpers import ALL, add, ask, confirm, editor
from hypothesis import given
from hypothesis import strategies as st

from annotator.base.errors import AnnotatorError
from annotator.corpus.layers import Layer, Side
from annotator.corpus.record import LISTED_LAYERS
from annotator.corpus.tags import TAGS, tag_info
from annotator.engines.core.proposal import Choice, Proposal
from annotator.engines.sentences.engine import align_sentences
from annotator.engines.suite import METHODS
from annotator.engines.translation.blocks import align
from annotator.engines.translation.engine import _with_sightings
from annotator.engines.words import matching
from annotator.lexicon.kneser_ney import write_arpa
from annotator.lexicon.lexicon import Listing
from annotator.project.batch.refinement import refine
from annotator.project.reports import learnt
from annotator.project.resources import word_lists

PAIR = {"mandarin": "我要去學校吃飯。", "taiwanese": "我欲去學校食飯。"}


@pytest.mark.parametrize(("order", "least"), [(2, 1), (3, 1), (4, 2)])
def test_kenlm_reads_back_normalised_distributions(tmp_path, order, least):
    chance, words = random.Random(1), list("abcdefghijkl")
    write_arpa(
        [chance.choices(words, range(1, 13), k=chance.randint(1, 8)) for _ in range(300)],
        tmp_path / "m.arpa",
        order,
        least,
    )
    model = kenlm.Model(str(tmp_path / "m.arpa"))
    for history in ("", "l", "l k", "a a a", "zz"):
        scores = (list(model.full_scores(f"{history} {word}", eos=False))[-1][0] for word in (*words, "</s>", "unseen"))
        assert sum(10**score for score in scores) == pytest.approx(1, abs=1e-3)


def test_the_three_dictionary_methods_differ_as_the_thesis_says():
    found = dict.fromkeys([(0, 2), (0, 3), (1, 4), (2, 4)], Listing(0, 0, ""))
    assert matching.forward(found, 4, {}) == [(0, 3), (3, 4)]
    assert matching.backward(found, 4, {}) == [(0, 1), (1, 4)]
    assert matching.just_right(found, 4, {}) == [(0, 2), (2, 4)]


@pytest.mark.parametrize(
    ("pair", "want", "right"),
    [
        ({"taiwanese": "我欲食飯。"}, "taiwanese_words", ["我", "欲", "食飯", "。"]),
        ({"taiwanese": "我 欲食 飯"}, "taiwanese_words", ["我", "欲", "食", "飯"]),
        ({"taiwanese": "Guá beh-tsia̍h pn̄g"}, "taiwanese_words", ["Guá", "beh-tsia̍h", "pn̄g"]),
        (PAIR, "mandarin_words", ["我", "要", "去", "學校", "吃飯", "。"]),
        ({"taiwanese": "我欲食飯。"}, "readings", ["gua2", "beh4", "tsiah8", "png7"]),
        ({"taiwanese": "Góa beh chia̍h-pn̄g"}, "hanji", ["我", "欲", "食", "飯"]),
        ({"taiwanese": "tsiong-化"}, "hanji", ["彰", "化"]),
        ({"taiwanese": "Obama 大勝"}, "hanji", ["Obama", "大", "勝"]),
        ({"taiwanese": "好，來", "romanization": "hónn lâi"}, "readings", ["honn2", "lai5"]),
        ({"taiwanese": "我欲食飯。"}, "sandhi", ["t", "$", "t", "#"]),
        ({"taiwanese": "我欲食飯。"}, "tones", [1, 1, 3, 7]),
        ({"taiwanese": "伊來矣"}, "sandhi", ["t", "#", "@"]),
        ({"taiwanese": "三隻狗"}, "sandhi", ["t", "t", "#"]),
        ({"taiwanese": "我欲去學校"}, "pos", ["Nh", "D", "VCL", "Na"]),
        ({"taiwanese": "囡仔真媠"}, "glosses", ["孩子", "很", "漂亮"]),
        ({"taiwanese": "伊呷飯"}, "proofread", {"taiwanese": "伊食飯", "romanization": ""}),
        ({"taiwanese": "我欲食飯。"}, "romanization", "guá beh tsia̍h-pn̄g。"),
        ({"mandarin": "他要吃飯 3 次"}, "taiwanese", "伊欲食飯3擺"),
        ({"taiwanese": "伊欲食飯。"}, "mandarin", "他要吃飯。"),
        ({"mandarin": "他的學校", "accent": "hailu"}, "hakka", "佢个學校"),
        ({"mandarin": "清華 大學統計所"}, "mandarin_phrases", ["清華", "大學統計所"]),
        ({"mandarin": "英語的分詞書寫，"}, "mandarin_phrases", ["英語的", "分詞書寫", "，"]),
        ({"taiwanese": "只 ē-tàng 做出 幾種"}, "taiwanese_phrases", ["只 ē-tàng", "做出", "幾種"]),
        ({"text": "聽人講 khah 早有出現過"}, "language", "taiwanese"),
        ({"text": "他們不知道這是什麼。"}, "language", "mandarin"),
        ({"text": "佢兜毋知這係麼个。"}, "language", "hakka"),
        ({"text": "The meeting starts at nine."}, "language", "other"),
    ],
)
def test_proposals_with_nothing_installed(project, pair, want, right):
    assert ask(project, want, **pair) == right


def links(project, taiwanese, mandarin):
    return ask(
        project,
        "links",
        taiwanese=taiwanese,
        mandarin=mandarin,
        taiwanese_phrases=taiwanese.split(),
        mandarin_phrases=mandarin.split(),
    )


@pytest.mark.parametrize(
    ("taiwanese", "mandarin", "right"),
    [
        ("空手撿 小動物 gah 飛禽", "空手抓 小動物 和 飛禽", [[0, 0], [1, 1], [2, 2], [3, 3]]),
        ("去學校 讀冊", "去 學校 讀書", [[0, 0], [0, 1], [1, 2]]),
        ("今仔日 老師 來", "老師 今天 來", [[0, 1], [1, 0], [2, 2]]),
        ("lāu-su lâi", "老師 來", [[0, 0], [1, 1]]),
        ("老師 來 啦", "老師 來", [[0, 0], [1, 1]]),
    ],
)
def test_links(project, taiwanese, mandarin, right):
    assert links(project, taiwanese, mandarin) == right


def test_a_discontinuous_link_is_learnt_and_enters_the_phrase_dictionary(project):
    phrases = {"taiwanese_phrases": ["共", "警官", "講"], "mandarin_phrases": ["告訴", "警官"]}
    project.confirm({"taiwanese": "共警官講", "mandarin": "告訴警官", **phrases, "links": [[0, 0], [2, 0], [1, 1]]})
    assert links(project, "共 老師 講", "告訴 老師") == [[0, 0], [1, 1], [2, 0]]
    assert {
        entry.phrase: (entry.translations, entry.kind) for entry in learnt.phrase_dictionary(project, Side.MANDARIN)
    } == {
        "告訴": ({"共~講": 1}, "apart"),
        "警官": ({"警官": 1}, "1-1"),
    }


@pytest.mark.parametrize(
    ("taught", "asked", "layer", "right"),
    [
        (
            {"taiwanese": "我欲食飯", "taiwanese_words": ["我", "欲", "食", "飯"]},
            "伊欲食飯",
            "taiwanese_words",
            ["伊", "欲", "食", "飯"],
        ),
        ({"taiwanese": "我欲去", "readings": ["gua2", "bueh4", "khi3"]}, "伊欲來", "readings", ["i1", "bueh4", "lai5"]),
        ({"taiwanese": "guá beh khì", "hanji": ["我", "卜", "去"]}, "i beh lâi", "hanji", ["伊", "卜", "來"]),
        ({"taiwanese": "我欲去", "sandhi": ["t", "#", "#"]}, "伊欲去", "sandhi", ["t", "#", "#"]),
        (
            {"taiwanese": "我欲去", "taiwanese_words": ["我", "欲", "去"], "pos": ["Nh", "AUX", "VA"]},
            "伊欲去",
            "pos",
            ["Nh", "AUX", "VA"],
        ),
        ({"taiwanese": "囡仔", "taiwanese_words": ["囡仔"], "glosses": ["兒童"]}, "囡仔", "glosses", ["兒童"]),
        (
            {"taiwanese": "學校老師", "taiwanese_phrases": ["學校", "老師"]},
            "學校老師來",
            "taiwanese_phrases",
            ["學校", "老師來"],
        ),
    ],
)
def test_one_correction_carries_to_the_next_pair_until_it_is_undone(project, taught, asked, layer, right):
    before = ask(project, layer, taiwanese=asked)
    project.confirm(taught)
    assert before != right == ask(project, layer, taiwanese=asked)
    project.undo()
    assert ask(project, layer, taiwanese=asked) == before


def test_translation_and_hakka_learn_from_confirmed_pairs(project):
    project.confirm({"mandarin": "他喜歡番茄", "taiwanese": "伊佮意柑仔蜜"})
    project.confirm({"mandarin": "他的學校", "hakka": "厥學堂", "accent": "dapu"})
    assert ask(project, "taiwanese", mandarin="我要番茄") == "我欲柑仔蜜"
    assert ask(project, "hakka", mandarin="學校很大", accent="dapu").startswith("學堂")
    assert ask(project, "hakka", mandarin="學校很大", accent="sixian").startswith("學校")


def test_one_sighting_of_a_small_word_does_not_spread():
    proposal = Proposal("哩", 0.8, "", (Choice("了", 0.1),))
    assert _with_sightings(proposal, [{"吂": 1}, {}, {}], 30.5, True) == proposal
    assert _with_sightings(proposal, [{"吂": 1}] * 3, 30.5, False).value == "吂"


def test_an_accepted_hakka_mapping_is_not_listed_as_a_correction(project):
    confirm(add(project, {"mandarin": "我們的學校很漂亮"}), 1)
    assert not learnt.corrections(project) and learnt.hakka_dictionary(project)


@pytest.mark.parametrize(
    ("name", "method"), [(name, method) for name, methods in METHODS.items() for method in methods]
)
def test_every_method_can_be_selected(project, name, method):
    project.change_settings({name: method})
    reply = project.propose(PAIR, ["taiwanese_words", "mandarin_words", "pos", "sandhi", "links", "hakka"])
    assert "".join(reply["taiwanese_words"]) == PAIR["taiwanese"]
    assert len(reply["pos"]) == len(reply["taiwanese_words"])
    assert (reply["sandhi"][-1], reply["links"][0], reply["hakka"][0]) == ("#", [0, 0], "𠊎")
    assert ask(project, "taiwanese", mandarin="他來") == "伊來"


def test_an_unknown_method_is_refused(project):
    with pytest.raises(AnnotatorError, match="twenty-rules"):
        project.change_settings({"sandhi": "magic"})


def test_the_northern_accent(project):
    assert ask(project, "tones", taiwanese="âng-âng") == [7, 5]
    project.change_settings({"taiwanese_accent": "northern"})
    assert ask(project, "tones", taiwanese="âng-âng") == [3, 5]


def test_every_tag_has_one_of_the_twelve_classes():
    assert {tag.sandhi_class for tag in TAGS.values()} <= set("ACDGIMNPRSTV")
    assert tag_info("VCx") == TAGS["VC"]


def test_a_word_of_numerals_need_not_be_a_number(project):
    assert [ask(project, "pos", taiwanese=word, taiwanese_words=[word]) == ["Neu"] for word in ("一萬", "萬一")] == [
        True,
        False,
    ]


def test_tags_confirmed_as_shown_are_no_corrections(project):
    confirm(add(project, "伊敢。"), 1)  # its gloss has another tag
    assert [each for each in learnt.corrections(project) if each.layer == Layer.POS] == []


def test_problems_say_where(project):
    found = ask(project, "problems", taiwanese="我欲食飯矣 tsiha8 \ue0c7", romanization="guá beh sui pn̄g")
    assert [
        any(part in message for message in found)
        for part in ("tsia̍h", "No dictionary reads 食", "no syllable", "U+E0C7")
    ] == [True] * 4


def test_a_long_romanisation_with_a_gap_is_aligned(project):
    reply = project.propose(
        {"taiwanese": "我欲食飯，" * 30, "romanization": "guá beh pn̄g, " + "guá bueh tsia̍h-pn̄g, " * 29}, ["readings"]
    )
    assert reply["readings"] == ["gua2", "beh4", "tsiah8", "png7"] + ["gua2", "bueh4", "tsiah8", "png7"] * 29


def test_the_word_list_and_a_users_dictionary_take_effect_at_once(project, tmp_path):
    project.change_settings(
        {word_lists.WORD_LIST: word_lists.dumped([word_lists.OwnWord("欲食", "bueh-sit", "想吃", "VK")])}
    )
    assert project.propose({"taiwanese": "我欲食飯"}, ["taiwanese_words", "readings"]) == {
        "taiwanese_words": ["我", "欲食", "飯"],
        "readings": ["gua2", "bueh4", "sit4", "png7"],
    }
    (tmp_path / "mine.csv").write_text("華語,台語,讀音\n滑鼠,鳥鼠蛙,niáu-tshí-ua\n壞,壞,xx\n", encoding="utf-8")
    count, refused = word_lists.add_dictionary(tmp_path / "mine.csv")
    project.reload()
    assert (count, refused[0][:10]) == (1, "mine.csv:3")
    assert ask(project, "taiwanese", mandarin="滑鼠") == "鳥鼠蛙"


def test_refinement_spreads_the_corpus_own_readings_and_changes_no_pair(project):
    add(
        project,
        *[
            {"taiwanese": f"{who}欲去", "romanization": f"{said} bueh khì"}
            for who, said in [("我", "guá"), ("你", "lí")] * 1500
        ],
    )
    add(project, "欲")  # in another source, or the author's accent would already give it
    before = next(project.records())
    rounds = refine(project)
    assert rounds[0].pairs == 1 and rounds[-1].pairs == 0
    assert ask(project, "readings", taiwanese="欲") == ["bueh4"]
    assert next(project.records()) == before


def test_sentences_are_aligned_with_merges_and_gaps(project):
    mandarin = ["今天天氣很好。", "我們去學校。", "老師在教室。", "這句沒有翻譯出來。", "他喜歡吃飯。"]
    taiwanese = ["今仔日天氣真好。", "阮去學校，老師佇教室。", "伊佮意食飯。"]
    beads = align_sentences(project.suite(), mandarin, taiwanese, Side.TAIWANESE, lambda _share: None)
    assert [(len(bead.mandarin), len(bead.other)) for bead in beads] == [(1, 1), (2, 1), (1, 0), (1, 1)]


def test_a_failing_engine_costs_only_its_own_proposal(project, monkeypatch):
    def fail(*_arguments):
        raise RuntimeError("on purpose")

    monkeypatch.setattr("annotator.engines.links.engine.Links.propose", fail)
    view = editor(add(project, PAIR)).view(1, ALL)
    assert view.failed == [Layer.LINKS] and view.layers[Layer.READINGS]
    editor(project).confirm_shown(1, ALL)
    assert (
        Layer.READINGS in project.store.pairs.get(1).confirmed
        and Layer.LINKS not in project.store.pairs.get(1).confirmed
    )


def test_a_paragraph_of_two_thousand_syllables(project):
    view = editor(
        add(project, {name: text * 290 for name, text in PAIR.items()} | {"hakka": "𠊎愛去學校食飯。" * 290})
    ).view(1, ALL)
    assert not view.failed and len(view.layers[Layer.SANDHI]) == 2030


ODD = st.text("我欲食飯的仔矣學校不𪜶\ue000 -ab1ⁿé，。「」…\n<=|\t", max_size=12)


@given(ODD, ODD, ODD, ODD)
def test_no_text_makes_an_engine_fail(project, mandarin, taiwanese, romanization, hakka):
    pair = {"mandarin": mandarin, "taiwanese": "我" + taiwanese, "romanization": romanization, "hakka": hakka}
    reply = project.propose(pair, [*LISTED_LAYERS, "proofread", "problems"])
    assert project.confirm(
        pair | {name: value for name, value in reply.items() if value and name in LISTED_LAYERS and hakka}
    )


def test_a_character_shared_by_chance_does_not_throw_the_alignment():
    assert ("，", "，") in align("他方便，我再找廁所", "佢利市，𠊎尋便所", lambda _source: {})
