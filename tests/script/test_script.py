import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotator.script.hakka import with_tone_values
from annotator.script.spelling import Script, spell, write
from annotator.script.syllable import SyllableError, legal_syllables, near_syllables, parse
from annotator.script.tones import spoken_tones
from annotator.script.units import HYPHENS, Kind, count_syllables, cut

READABLE = (Script.TAILO, Script.TAILO_NUMBERS, Script.POJ, Script.POJ_NUMBERS, Script.TLPA)


@pytest.mark.parametrize("script", READABLE)
def test_every_legal_syllable_round_trips(script):
    for syllable in legal_syllables():
        written = write(syllable, script)
        for form in (written, written.capitalize(), unicodedata.normalize("NFD", written)):
            assert parse(form, script is Script.TLPA) == syllable


@pytest.mark.parametrize("script", Script)
def test_no_two_syllables_are_written_alike(script):
    syllables = list(legal_syllables())
    assert len({write(syllable, script) for syllable in syllables}) == len(syllables)


def test_one_syllable_in_every_script():
    assert [spell("tsiah8", script) for script in Script] == [
        "tsia̍h",
        "tsiah8",
        "chia̍h",
        "chiah8",
        "ciah8",
        "ㄐㄧㄚㆷ˙",
        "ziah",
        "tɕiaʔ⁴",
    ]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("soaⁿ", ["suann1"]),
        ("TÂI-OÂN", ["tai5", "uan5"]),
        ("chhiuN7 kou2", ["tshiunn7", "koo2"]),
        ("lâi-- ah", ["lai5", "--ah4"]),
        ("gín‑á", ["gin2", "a2"]),
        ("ciah8 chai3", ["tsiah8", "tshai3"]),
        ("tsiah8png7", ["tsiah8", "png7"]),
        ("loo7-0li2", ["loo7", "--li2"]),
        ("我beh食", ["我", "beh4", "食"]),
    ],
)
def test_reading_mixed_text(text, readings):
    assert [unit.reading for unit in cut(text)] == readings


def test_an_illegal_syllable_is_kept_and_has_neighbours():
    assert [(unit.text, unit.kind) for unit in cut("tsiha8")] == [("tsiha8", Kind.FOREIGN)]
    assert "tsiah8" in near_syllables("tsiha8")
    with pytest.raises(SyllableError, match="cannot take tone 2"):
        parse("tsiah2")


@given(st.text() | st.text("aâ̍ⁿ-‑ 1.08我𪜶，\ufe0f⿰\u200b'"))
def test_no_text_loses_a_character(text):
    at = 0
    for unit in cut(text):
        assert all(
            each in HYPHENS or not each.isprintable() or each.isspace() or each == "\u00ad"
            for each in text[at : unit.start]
        )
        assert text[unit.start : unit.end] == unit.text != ""
        at = unit.end
    assert not any(map(str.isalnum, text[at:]))


def test_the_quick_count_of_syllables_agrees():
    text = "我 beh 食 3.5 碗 pn̄g--ah, Obama。"
    assert count_syllables(text) == sum(unit.spoken for unit in cut(text)) == 8


@pytest.mark.parametrize(
    ("readings", "marks", "tones"),
    [
        ("ang5 ang5", "t#", [7, 5]),
        ("juah8 juah8", "t#", [3, 8]),
        ("hoo7 li2", "#@", [7, 7]),
        ("kiann5 tshut4 lai5", "#%%", [5, 4, 3]),
        ("beh4 thak8 tsu1", "$t#", [1, 4, 1]),
        ("hioh8 a2", "&#", [7, 2]),
        ("peh8 peh8 peh8", "~t#", [5, 3, 8]),
        ("han1 too2 luh4", "^t#", [5, 1, 4]),
    ],
)
def test_each_kind_of_tone_change(readings, marks, tones):
    assert spoken_tones(list(map(parse, readings.split())), marks) == tones


def test_hakka_tone_signs_become_values():
    assert with_tone_values("hog gauˋ ngaiˇ giogˋ", "sixian") == "hog5 gau31 ngai11 giog2"
    assert with_tone_values("tai+ gaˋ", "hailu") == with_tone_values("文tai33 ga53", "hailu") == "tai33 ga53"
