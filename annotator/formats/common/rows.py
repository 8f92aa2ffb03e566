"""What readers yield and writers take."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from annotator.base.errors import AnnotatorError
from annotator.corpus.layers import WORDS, Layer, Side, Span
from annotator.corpus.pair import Pair
from annotator.corpus.record import from_record
from annotator.formats.common.decoding import check_decoded


class BadRow(NamedTuple):
    line: int
    cause: str
    text: str


Row = Pair | BadRow


def attempt(line: int, text: str, make: Callable[[], Pair]) -> Row:
    """A row's pair, or else why it has none."""
    try:
        check_decoded(text)
        return make()
    except AnnotatorError as error:
        return BadRow(line, str(error), text.encode(errors="replace").decode())


def row_of(line: int, text: str, record: Mapping[str, Any]) -> Row:
    return attempt(line, text, lambda: from_record(dict(record)))


class Exported(NamedTuple):
    number: int
    pair: Pair  # with any proposals filled in as if decided
    proposed: tuple[Layer, ...] = ()  # the layers that hold such proposals
    stored: Pair | None = None  # without them
    glosses: Mapping[Span, list[str]] = {}  # each Taiwanese word's Mandarin candidates

    @property
    def disputed(self) -> list[str]:
        return sorted(map(str, (self.stored or self.pair).review.disputed))

    def words(self, side: Side) -> list[Span]:
        return self.pair.spans(WORDS[side]) if self.pair.is_complete(WORDS[side]) else []

    def syllables(self, layer: Layer, span: Span) -> list[str]:
        decided = self.pair.decided(layer)
        return [decided[(at,)] for at in range(*span) if (at,) in decided]


Rows = Iterable[Exported]
Create = Callable[[str], Path]
"""Gives the path at which to write the output, or with a suffix, a file that goes beside it."""


def text_file(create: Create, suffix: str = "") -> TextIO:
    return create(suffix).open("w", encoding="utf-8", newline="\n")


def one_line(text: str) -> str:
    return " ".join(text.replace("\t", " ").splitlines())
