"""Proofreading Han text that has no reading beside it, with nothing installed."""

from itertools import pairwise

import pytest
from helpers import ALL, add, ask, confirm, edit, editor
from hypothesis import given
from hypothesis import strategies as st

from annotator.corpus.layers import Side
from annotator.engines.proofreading.spelling import ranker, sounds
from annotator.engines.proofreading.spelling.clauses import clauses_of
from annotator.lexicon.readers.common import starter
from annotator.project.batch import whole_corpus
from annotator.project.editor import pair_edits
from annotator.project.resources import word_lists
from annotator.script.units import cut


def fix(project, before, after):
    project.confirm({"taiwanese": after, "original": {"taiwanese": before}})


def read(project, text, **more):
    return ask(project, "proofread", taiwanese=text, **more)["taiwanese"]


def marked(project, text, **more):
    return {(each["old"], each["new"]): each for each in ask(project, "suggestions", taiwanese=text, **more)}


@pytest.fixture
def authors(project):
    """A project in which whatever is proposed must have been learnt."""
    project.change_settings({"spelling": "author"})
    return project


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("我甲你講，阮ㄟ厝真大間", "我共你講，阮的厝真大間"),
        ("伊歸工攏咧唱歌", "伊規工攏咧唱歌"),
        ("這粒柑仔乎你", "這粒柑仔予你"),
        ("伊不是阮的厝邊", "伊毋是阮的厝邊"),
        ("小妹嘸知影", "小妹毋知影"),
        ("伊伫学校读册", "伊佇學校讀冊"),
        ("咱去図書館", "咱去圖書館"),
        ("伊的目珠真大蕊", "伊的目睭真大蕊"),
    ],
)
def test_everyday_spellings_are_corrected_untaught(project, written, meant):
    assert read(project, written) == meant


@pytest.mark.parametrize(
    ("written", "old", "new"),
    [
        ("挖欲去學校", "挖", "我"),
        ("你賣擱講", "賣", "莫"),
        ("你咧講蝦米", "蝦米", "啥物"),
        ("𪜶的感晴真好", "晴", "情"),
    ],
)
def test_borrowed_characters_are_at_least_marked(project, written, old, new):
    (found,) = [each for each in marked(project, written).values() if each["old"] == old]
    assert new in (found["new"], *found["alternatives"]) and written[found["start"] : found["end"]] == old


@pytest.mark.parametrize(
    "text",
    [
        "賣菜的阿婆咧挖番薯。",
        "伊歡喜甲跳起來。",
        "不管時攏有人佇遐咧排隊。",
        "這件代誌實在真重要。",
        "台灣佮臺灣攏會使。",
        "伊 tī 厝裡 leh 看冊。",
    ],
)
def test_right_text_is_left_alone(project, text):
    assert read(project, text) == text


@pytest.mark.parametrize(
    ("before", "after", "carries", "spared"),
    [
        ("安捏好無", "按呢好無", ("你莫安捏講", "你莫按呢講"), ["用手捏塗", "平安"]),
        ("咱去七桃", "咱去𨑨迌", ("伊愛七桃", "伊愛𨑨迌"), ["七箍", "桃仔"]),
        ("請裁食", "凊彩食", ("你請裁坐", "你凊彩坐"), ["請你去", "裁判"]),
        ("伊真水", "伊真媠", ("花真水", "花真媠"), ["一杯水", "水真冷"]),
        ("我甲你講", "我共你講", ("伊甲我騙", "伊共我騙"), ["忝甲欲死"]),
        ("我想到你", "我想著你", ("伊想到阿母", "伊想著阿母"), ["來到遮"]),
        ("你來這", "你來遮", ("伊蹛佇這", "伊蹛佇遮"), ["這个人"]),
        ("伊帶佇臺南", "伊蹛佇臺南", ("我帶佇高雄", "我蹛佇高雄"), ["皮帶真長"]),
    ],
)
@pytest.mark.parametrize("standard", ["ministry", "author"])
def test_a_lesson_keeps_to_its_word_and_its_sense(project, standard, before, after, carries, spared):
    project.change_settings({"spelling": standard})
    for _time in range(2):
        fix(project, before, after)
        assert read(project, carries[0]) == carries[1]
        assert [read(project, text) for text in spared] == spared


def test_the_authors_spelling_stands_until_it_is_corrected(authors):
    assert not marked(authors, "我甲你講，阮ㄟ厝真大間")
    assert not marked(authors, "伊的目珠", romanization="i ê ba̍k-tsiu")
    fix(authors, "伊ㄟ冊", "伊的冊")
    assert read(authors, "我甲你講，阮ㄟ厝真大間") == "我甲你講，阮的厝真大間"


def test_a_house_style_is_followed_though_no_dictionary_has_it(project):
    fix(project, "我的冊", "我 ê 冊")
    assert ("的", "ê") in marked(project, "伊的厝")
    fix(project, "阿母的衫", "阿母 ê 衫")
    assert [read(project, text) for text in ("伊的厝", "目的")] == ["伊ê厝", "目的"]


def test_confirming_a_spelling_unchanged_ends_its_correction(project):
    assert read(project, "三個囡仔") == "三个囡仔"
    for text in ("一個學生", "兩個朋友", "這個問題"):
        project.confirm({"taiwanese": text})
    assert read(project, "三個囡仔") == "三個囡仔"


def test_a_word_in_the_word_list_is_right(project):
    assert read(project, "阮去呷七碗") == "阮去食七碗"
    project.change_settings({word_lists.WORD_LIST: word_lists.dumped([word_lists.OwnWord("呷七碗")])})
    assert read(project, "阮去呷七碗呷飯") == "阮去呷七碗食飯"


def test_a_rewritten_sentence_teaches_no_spelling(authors):
    fix(authors, "今天的天氣非常晴朗溫暖", "今仔日真好天，日頭閣大閣燒烙")
    fix(authors, "阿母來", "阿母，來。")
    assert not marked(authors, "天氣非常溫暖") and not marked(authors, "阿母來")


def test_the_reading_rules_candidates_out(project):
    assert read(project, "我甲你講", romanization="guá kā lí kóng") == "我共你講"
    assert read(project, "我甲你講", romanization="guá kah lí kóng") != "我共你講"


def test_the_mandarin_side_speaks_for_its_meaning(project):
    def chance(mandarin):
        found = marked(project, "遮真水", mandarin=mandarin).get(("水", "媠"))
        return found["confidence"] if found else 0

    assert chance("這裡很漂亮") > chance("這裡很多水")


def doubtful_pair(project):
    """A change that shortens the text, and after it a doubt: a house style that has been seen only once."""
    project.change_settings({"spelling": "author"})
    fix(project, "我們來", "阮來")
    fix(project, "我的冊", "我 ê 冊")
    return editor(add(project, "我們欲去伊的厝")).view(3, ALL)


def test_a_doubt_is_marked_but_not_made(project):
    view = doubtful_pair(project)
    (doubt,) = view.doubts
    assert (view.pair.text(Side.TAIWANESE), view.pair.typed(Side.TAIWANESE, doubt.span)) == ("阮欲去伊的厝", "的")
    assert whole_corpus.accept_in_bulk(project, ["text"], 0.7) == 0
    confirm(project, 3)
    assert list(project.records())[2]["taiwanese"] == "阮欲去伊的厝"


def test_a_doubt_can_be_taken_or_dismissed(project):
    (doubt,) = doubtful_pair(project).doubts
    assert not editor(project).answer_suggestion(3, ALL, doubt, accept=False).doubts
    project.undo()
    view = edit(project, 3, pair_edits.reword, side=Side.TAIWANESE, span=doubt.span, wording=doubt.suggestion.new)
    assert (view.stored.text(Side.TAIWANESE), len(view.tracked), len(view.doubts)) == ("我們欲去伊ê厝", 1, 0)


_TEXTS = st.lists(st.sampled_from([*"我甲你講ㄟ厝在遮們，。 ", " beh ", "3", "--", "OK", "⿰口兄"]), max_size=14).map(
    "".join
)


@given(before=_TEXTS, after=_TEXTS, other=_TEXTS)
def test_any_correction_can_be_learnt_and_suggestions_never_overlap(project, before, after, other):
    if before.strip() and after.strip() and other.strip():
        fix(project, before, after)
        found = ask(project, "suggestions", taiwanese=other + before)
        assert all(first["end"] <= second["start"] for first, second in pairwise(found))
        assert all(0 < each["confidence"] < 1 for each in found)
        read(project, other + before)


def test_spaces_part_clauses_in_a_lyric_and_words_in_a_corpus():
    assert [each.text for each in clauses_of(cut("我欲共你講一句話 你敢有咧聽"))] == ["我欲共你講一句話", "你敢有咧聽"]
    assert [each.text for each in clauses_of(cut("我 欲 食飯 ， 你 咧"))] == ["我欲食飯", "你咧"]


@pytest.mark.parametrize(
    ("pinyin", "bopomofo", "taiwanese"),
    [
        ("wā", "ㄨㄚ", "gua2"),
        ("xiā", "ㄒㄧㄚ", "siann2"),
        ("nèi", "ㄋㄟ", "ne1"),
        ("jīn", "ㄐㄧㄣ", "tsin1"),
        ("mǐ", "ㄇㄧ", "mih4"),
    ],
)
def test_a_borrowed_sound_meets_the_taiwanese_one(pinyin, bopomofo, taiwanese):
    assert sounds.of_pinyin(pinyin) == sounds.of_bopomofo(bopomofo) == sounds.of_taiwanese(taiwanese)


def test_the_ranker_learns_when_to_leave_the_text():
    contests = [ranker.Contest([{"good": 1.0}, {"bad": 1.0}], [True, False]), ranker.Contest([{"bad": 1.0}], [False])]
    weights = ranker.train_ranker(contests * 200)
    good, bad = ranker.chances(weights, [{"good": 1.0}, {"bad": 1.0}])
    assert good > 0.9 and bad < 0.01 and ranker.chances(weights, [{"bad": 1.0}])[0] < 0.1


def test_the_starter_table_has_each_word_once():
    standards = [standard for standard, _usual, _occasional in starter("spellings")]
    assert len(standards) == len(set(standards))
