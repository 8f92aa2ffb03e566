"""Rough sounds, under which a borrowed character and the syllable that it stands for come out the same.

A sound is a Tâi-lô syllable without what a borrower ignores: its tone, a nasal vowel, a glottal stop, and the
consonants that Mandarin lacks.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

BOPOMOFO_SYLLABLE = re.compile("(?=[ㄅ-ㄩ])[ㄅ-ㄙ]?[ㄧ-ㄩ]?[ㄚ-ㄦ]?")
_PINYIN_OF_BOPOMOFO = dict(
    zip(
        map(chr, range(ord("ㄅ"), ord("ㄩ") + 1)),
        "b p m f d t n l g k h j q x zh ch sh r z c s a o e ê ai ei ao ou an en ang eng er i u v".split(),
        strict=True,
    )
)
Rules = Sequence[tuple[str, str]]
_ROUGHENING: Rules = (
    (r"\d|nn|(?<=[aeiougmn])h(?=\d|$)", ""),
    ("^(g|ng(?=[aeiou]))", ""),
    ("^b", "m"),
    ("^[nj](?=[aeiou])", "l"),
    ("oo", "o"),
    ("(?<=[aeiou])m$", "n"),
    ("ing$", "in"),
)
_TAILO_INITIALS = {
    "b": "p", "p": "ph", "f": "h", "d": "t", "t": "th", "g": "k", "k": "kh", "r": "l",
    "j": "ts", "z": "ts", "zh": "ts", "q": "tsh", "c": "tsh", "ch": "tsh", "x": "s", "sh": "s",
}  # fmt: skip
_TAILO_FINALS: Rules = (
    ("^(yi?|v)", "i"),
    ("^wu?", "u"),
    ("ao", "au"),
    ("^iou", "iu"),
    ("^(ou|uo|e|er)$", "o"),
    ("^ui$", "uei"),
    ("ei|ê|ie", "e"),
    ("^u?en$", "un"),
    ("^u?eng$", "ong"),
)


def _rewritten(text: str, rules: Rules) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


@cache
def of_taiwanese(syllable: str) -> str:
    """`syllable` is in numbered Tâi-lô."""
    return _rewritten(syllable, _ROUGHENING)


@cache
def of_pinyin(syllable: str) -> str:
    plain = re.sub("[\u0300\u0301\u0304\u030c]", "", unicodedata.normalize("NFD", syllable))
    plain = unicodedata.normalize("NFC", plain).replace("ü", "v")
    initial, final = re.split("(?=[aeiouvêyw])|$", plain, maxsplit=1)
    if final == "i" and initial in ("z", "c", "s"):
        final = "u"
    return of_taiwanese(_TAILO_INITIALS.get(initial, initial) + _rewritten(final, _TAILO_FINALS))


def of_bopomofo(syllable: str) -> str:
    spelt = "".join(_PINYIN_OF_BOPOMOFO[letter] for letter in syllable).replace("ien", "in")
    return of_pinyin(spelt if re.search("[aeiouvê]", spelt) or spelt == "m" else spelt + "i")
