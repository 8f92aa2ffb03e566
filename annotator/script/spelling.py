"""Writing a syllable in each script."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from enum import StrEnum
from functools import lru_cache

from annotator.script.syllable import Syllable, try_parse

NEUTRAL = "--"
"""Stands before a reading that is written as neutral in tone."""


class Script(StrEnum):
    TAILO = "tailo"
    TAILO_NUMBERS = "tailo-numbers"
    POJ = "poj"
    POJ_NUMBERS = "poj-numbers"
    TLPA = "tlpa"
    BOPOMOFO = "bopomofo"
    TONGYONG = "tongyong"
    IPA = "ipa"


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in pairs.split())


def _respell(letters: str, table: dict[str, str]) -> str:
    """Replace from left to right, the longest key first."""
    return re.sub("|".join(sorted(table, key=len, reverse=True)), lambda found: table[found[0]], letters)


_TAILO_MARKS = {2: "\u0301", 3: "\u0300", 5: "\u0302", 6: "\u030c", 7: "\u0304", 8: "\u030d", 9: "\u030b"}
# Each pattern ends on the letter that takes the tone mark; the first that matches wins.
_TAILO_SEATS = ("a", "o", "ere", "e", "iri", "iu", "ui", "i", "u", "n", "m")
_POJ_SEATS = ("oa(?=[ihnmtk])", "oe(?=h)", "o", "a", "ere", "e", "iri", "u", "i", "n", "m")


def _marked(final: str, mark: str, seats: tuple[str, ...]) -> str:
    seat = next(found.end() for pattern in seats if (found := re.search(pattern, final)))
    return unicodedata.normalize("NFC", final[:seat] + mark + final[seat:])


def _tailo(syllable: Syllable) -> str:
    return syllable.initial + _marked(syllable.final, _TAILO_MARKS.get(syllable.tone, ""), _TAILO_SEATS)


_POJ_INITIALS = _table("ts:ch tsh:chh")
_POJ_FINALS = _table("ua:oa ue:oe ing:eng ik:ek")


def _poj(syllable: Syllable) -> str:
    final = _respell(syllable.final, _POJ_FINALS | _table("oo:o\u0358 nnh:hⁿ nn:ⁿ"))
    mark = "\u0306" if syllable.tone == 9 else _TAILO_MARKS.get(syllable.tone, "")
    return _POJ_INITIALS.get(syllable.initial, syllable.initial) + _marked(final, mark, _POJ_SEATS)


def _poj_numbers(syllable: Syllable) -> str:
    initial = _POJ_INITIALS.get(syllable.initial, syllable.initial)
    return f"{initial}{_respell(syllable.final, _POJ_FINALS)}{syllable.tone}"


def _tlpa(syllable: Syllable) -> str:
    return f"{syllable.initial.replace('ts', 'c')}{syllable.final}{syllable.tone}"


_BOPOMOFO_INITIALS = _table(
    "p:ㄅ ph:ㄆ b:ㆠ m:ㄇ t:ㄉ th:ㄊ n:ㄋ l:ㄌ k:ㄍ kh:ㄎ g:ㆣ ng:ㄫ h:ㄏ ts:ㄗ tsh:ㄘ s:ㄙ j:ㆡ"
)
_BOPOMOFO_PALATALS = _table("ts:ㄐ tsh:ㄑ s:ㄒ j:ㆢ")
_BOPOMOFO_FINALS = _table(
    "a:ㄚ i:ㄧ u:ㄨ e:ㆤ ee:ㄝ er:ㄮ ir:ㆨ o:ㄜ oo:ㆦ ai:ㄞ au:ㄠ ann:ㆩ inn:ㆪ unn:ㆫ enn:ㆥ onn:ㆧ ainn:ㆮ aunn:ㆯ "
    "am:ㆰ om:ㆱ an:ㄢ ang:ㄤ ong:ㆲ ing:ㄧㄥ op:ㆦㆴ ok:ㆦㆻ m:ㆬ n:ㄣ ng:ㆭ p:ㆴ t:ㆵ k:ㆻ h:ㆷ"
)
_BOPOMOFO_TONES = {2: "ˋ", 3: "˪", 5: "ˊ", 6: "ˇ", 7: "˫", 8: "˙", 9: "^"}


def _palatal(syllable: Syllable) -> bool:
    return syllable.final.startswith("i") and not syllable.final.startswith("ir")


def _bopomofo(syllable: Syllable) -> str:
    initials = _BOPOMOFO_INITIALS | (_BOPOMOFO_PALATALS if _palatal(syllable) else {})
    final = _respell(syllable.final, _BOPOMOFO_FINALS)
    return initials.get(syllable.initial, "") + final + _BOPOMOFO_TONES.get(syllable.tone, "")


_TONGYONG_INITIALS = _table("p:b ph:p b:bh t:d th:t k:g kh:k g:gh ts:z tsh:c j:r")
_TONGYONG_MARKS = {2: "\u0300", 3: "\u0302", 4: "\u0304", 5: "\u0306", 6: "\u0308", 7: "\u0304", 9: "\u0301"}


def _tongyong(syllable: Syllable) -> str:
    final = re.sub("(?<!o)o(?=h?$)", "or", syllable.final).replace("oo", "o")
    initial = _TONGYONG_INITIALS.get(syllable.initial, syllable.initial)
    return initial + _marked(final, _TONGYONG_MARKS.get(syllable.tone, ""), _TAILO_SEATS)


_IPA_INITIALS = _table("ph:pʰ th:tʰ kh:kʰ g:ɡ ng:ŋ tsh:tsʰ j:dz")
_IPA_PALATALS = _table("ts:tɕ tsh:tɕʰ s:ɕ j:dʑ")
_IPA_FINALS = _table(
    "oo:ɔ o:o om:ɔm op:ɔp\u031a ong:ɔŋ ok:ɔk\u031a onn:ɔnn ee:ɛ er:ə ir:ɨ ng:ŋ h:ʔ p:p\u031a t:t\u031a k:k\u031a"
)
PITCH = {1: "44", 2: "53", 3: "21", 4: "32", 5: "24", 6: "22", 7: "33", 8: "4", 9: "35"}
"""Each tone on Chao's scale, from 1 (low) to 5 (high)."""


def _ipa(syllable: Syllable) -> str:
    final = _respell(syllable.final, _IPA_FINALS)
    if "nn" in final:
        final = re.sub("([aeiouɔɨ])", "\\1\u0303", final.replace("nn", ""))
    final = re.sub("^ŋ", "ŋ\u030d", re.sub("^m", "m\u0329", final))
    initial = (_IPA_INITIALS | (_IPA_PALATALS if _palatal(syllable) else {})).get(syllable.initial, syllable.initial)
    pitch = PITCH[syllable.tone].translate(str.maketrans("12345", "¹²³⁴⁵"))
    return unicodedata.normalize("NFC", initial + final + pitch)


_WRITERS: dict[Script, Callable[[Syllable], str]] = {
    Script.TAILO: _tailo,
    Script.TAILO_NUMBERS: str,
    Script.POJ: _poj,
    Script.POJ_NUMBERS: _poj_numbers,
    Script.TLPA: _tlpa,
    Script.BOPOMOFO: _bopomofo,
    Script.TONGYONG: _tongyong,
    Script.IPA: _ipa,
}


def write(syllable: Syllable, script: Script = Script.TAILO) -> str:
    return _WRITERS[script](syllable)


def bare(reading: str) -> str:
    return reading.removeprefix(NEUTRAL)


@lru_cache(maxsize=16384)
def syllable_of(reading: str) -> Syllable | None:
    """The syllable of a numbered reading; None for a foreign word or number, which stands as typed."""
    syllable = try_parse(bare(reading))
    return syllable if syllable and str(syllable) == bare(reading) else None


@lru_cache(maxsize=16384)
def spell(reading: str, script: Script = Script.TAILO) -> str:
    """Write a numbered reading such as `--khi3` in `script`."""
    syllable = syllable_of(reading)
    return (NEUTRAL if reading.startswith(NEUTRAL) else "") + write(syllable, script) if syllable else reading


def spell_word(readings: Iterable[str], script: Script = Script.TAILO) -> str:
    return "-".join(spell(reading, script) for reading in readings).replace("-" + NEUTRAL, NEUTRAL)
