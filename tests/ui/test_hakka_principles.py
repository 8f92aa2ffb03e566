"""The six principles of the Hakka paper's section 3.3.2.2, in a project that has no Taiwanese."""

from annotator.corpus.layers import Layer, Side
from annotator.project.exchange.exporting import export
from annotator.project.project import Project
from annotator.project.reports import learnt


def start(user, mandarin, hakka):
    return user.open({"mandarin": mandarin, "hakka": hakka})


def mapping(user):
    return list(zip(user.pieces(Layer.MANDARIN_WORDS), user.values(Layer.HAKKA_MAPPING), strict=True))


def test_a_hakka_sentence_is_aligned_and_not_translated(user):
    start(user, "他的學校很大", "佢个學堂蓋大")
    assert mapping(user)[:3] == [("他", "佢"), ("的", "个"), ("學校", "學堂")]
    assert user.pieces(Layer.HAKKA_WORDS)[:3] == ["佢", "个", "學堂"] and user.values(Layer.HAKKA_READINGS)[0] == "gi11"


def test_1_skip_a_hakka_string(user):
    start(user, "這泉水", "這窟泉水").click(1, side=Side.HAKKA)
    user.press("s")
    assert mapping(user) == [("這", "這"), ("泉水", "泉水")] and user.stored().text(Side.HAKKA) == "這窟泉水"


def test_2_correct_the_mandarin_segmentation(user):
    start(user, "我吃飯", "𠊎食飯").click(2, side=Side.MANDARIN)
    user.press("Space")
    assert mapping(user) == [("我", "𠊎"), ("吃", "食"), ("飯", "飯")]


def test_3_reorder_the_mandarin_and_keep_the_original(user):
    start(user, "天上的星星變化", "天頂星仔个變化").click(2, side=Side.MANDARIN)
    user.press("]")
    assert mapping(user)[-3:-1] == [("星星", "星仔"), ("的", "个")]
    assert user.stored().original == {Side.MANDARIN: "天上的星星變化"}


def test_4_swap_a_mandarin_word_through_the_dictionary(user):
    start(user, "想到一些", "想到麼个").click(2, side=Side.MANDARIN)
    user.press("1")
    assert user.stored().text(Side.MANDARIN) == "想到什麼"


def test_5_give_up_but_keep_the_word_pairs(user):
    start(user, "我們簡單粗陋", "𠊎兜腊食皮").press("g")
    with Project(user.window.desk.path) as project:
        assert [row[1:3] for row in learnt.hakka_dictionary(project)] == [("我們", "𠊎兜")]
        export(project, path := user.folder / "records.tsv", "hakka-records")
    assert len(path.read_text(encoding="utf-8").splitlines()) == 1
    assert user.menu("hakka").report.rows[0][:3] == ("Sixian", "我們", "𠊎兜")


def test_6_a_phrase_gets_a_gentle_warning(user):
    start(user, "既颳風又下雨", "風合雨")
    while len(words := user.view.spans[Layer.MANDARIN_WORDS]) > 1:
        user.click(words[1][0], side=Side.MANDARIN)
        user.press("Space")
    assert "look like phrases" in user.window.page.problems.item(0).text()
    user.press("Return")
    assert Layer.HAKKA_MAPPING in user.stored().confirmed
