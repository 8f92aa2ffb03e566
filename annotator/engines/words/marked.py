"""The starter sentences that are cut into words and marked for tone sandhi."""

import re
from typing import NamedTuple

from annotator.lexicon.readers.common import starter
from annotator.script.tones import Mark

_PUNCTUATION = "，。、？！"


class Marked(NamedTuple):
    words: list[str]  # each punctuation mark is one
    marks: dict[int, Mark]  # for each syllable's unit: changed, citation or neutral

    @property
    def text(self) -> str:
        return "".join(self.words)


def _parsed(line: str) -> Marked:
    tokens = re.findall(f"[{_PUNCTUATION}]|[^ {_PUNCTUATION}]+", line)
    words, marks, at = [], {}, 0
    for token, following in zip(tokens, [*tokens[1:], "。"], strict=True):
        words.append(re.sub("[#~-]", "", token))
        stem, _sign, tail = token.partition("--")
        for character, sign in re.findall("(.)([#~]?)", stem) if token not in _PUNCTUATION else ():
            marks[at] = Mark.CITATION if sign == "#" else Mark.CHANGED
            at += len(character)
        if token in _PUNCTUATION:
            at += 1
        elif tail or (following in _PUNCTUATION and not stem.endswith("~")):
            marks[at - 1] = Mark.CITATION
        for _character in tail.replace("-", ""):
            marks[at] = Mark.NEUTRAL
            at += 1
    return Marked(words, marks)


def marked_sentences() -> list[Marked]:
    return [_parsed(line) for (line,) in starter("marked")]
