"""The LangGeh paper's files (figures 3 and 7): .d. and .m. for spaced text, .da. and .ma. for aligned sentences."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.fields import write_field
from annotator.corpus.layers import PHRASES, Layer, Side
from annotator.corpus.pair import Pair
from annotator.corpus.record import from_record
from annotator.corpus.reshaping import PARAGRAPH_END
from annotator.formats.common.rows import BadRow, Create, Row, Rows, attempt, one_line, text_file

_LINE = re.compile(r"\.([dm])(a?)\.\s*(.*)")
_NUMBERED = re.compile(r"(\S.*?)\s*\[(\d{1,6})\](?:\s+|$)")
_LINKED = re.compile(r"(\S.*?)\s*\(([\d,\s]{0,300})\)(?:\s+|$)")
_LETTERS = {Side.TAIWANESE: "d", Side.MANDARIN: "m"}


def recognises(sample: Iterable[str]) -> bool:
    return any(_LINE.match(line.strip()) for line in sample)


def _marked(pattern: re.Pattern[str], text: str) -> list[tuple[str, str]]:
    found, at = [], 0
    while at < len(text) and (item := pattern.match(text, at)):
        found.append((item[1], item[2]))
        at = item.end()
    return found if at == len(text) else []


def _pair(lines: list[str], paragraph_end: bool) -> Pair:
    parsed = [found for line in lines if (found := _LINE.match(line))]
    sides = [Side.TAIWANESE if found[1] == "d" else Side.MANDARIN for found in parsed]
    record: dict[str, Any] = {PARAGRAPH_END: True} if paragraph_end else {}
    if not parsed[0][2]:
        return from_record(record | {side: found[3] for side, found in zip(sides, parsed, strict=True)})
    if len(parsed) == 2 and not _marked(_NUMBERED, parsed[0][3]):
        parsed, sides = parsed[::-1], sides[::-1]
    numbered, linked = _marked(_NUMBERED, parsed[0][3]), _marked(_LINKED, parsed[-1][3])
    places = {int(number): at for at, (_phrase, number) in enumerate(numbered)}
    wanted = [
        (int(number), at)
        for at, (_phrase, numbers) in enumerate(linked)
        for number in re.findall(r"\d+", numbers)
        if int(number)
    ]
    if len(parsed) < 2 or not numbered or not linked or any(number not in places for number, _at in wanted):
        raise AnnotatorError(
            _("An aligned sentence needs one line of phrase[1] and one of phrase(1,3), with numbers that match")
        )
    for side, phrases in zip(sides, (numbered, linked), strict=True):
        record |= {
            side: " ".join(phrase for phrase, _mark in phrases),
            PHRASES[side]: [phrase for phrase, _mark in phrases],
        }
    links = [[places[number], at] for number, at in wanted]
    return from_record(record | {Layer.LINKS: links if sides[0] is Side.TAIWANESE else [link[::-1] for link in links]})


def read(lines: Iterable[str]) -> Iterator[Row]:
    held: list[str] = []
    first = 0

    def release(paragraph_end: bool = False) -> Iterator[Row]:
        if held:
            yield attempt(first, "\n".join(held), partial(_pair, held.copy(), paragraph_end))
            held.clear()

    for number, line in ((number, line.strip()) for number, line in enumerate(lines, start=1) if line.strip()):
        if line.lower() == "<br>":
            yield from release(paragraph_end=True)
        elif found := _LINE.match(line):
            if len(held) == 2 or (held and (held[0][1] == found[1] or (held[0][2] == "a") != bool(found[2]))):
                yield from release()
            first = first if held else number
            held.append(line)
        else:
            yield BadRow(
                number, _("The line starts with none of .d. .m. .da. .ma. <br>"), line.encode(errors="replace").decode()
            )
    yield from release()


def phrases_of(pair: Pair, side: Side) -> list[str]:
    return [one_line(pair.typed(side, span)) for span in pair.spans(PHRASES[side])]


def links_of(pair: Pair) -> list[list[int]]:
    return write_field(pair, Layer.LINKS, pair.decided(Layer.LINKS), pair.spans)


def write(rows: Rows, create: Create, first: Side = Side.TAIWANESE, aligned: bool = True) -> None:
    second = Side.MANDARIN if first is Side.TAIWANESE else Side.TAIWANESE
    with text_file(create) as file:
        for pair in (row.pair for row in rows):
            if aligned and pair.units(first) and pair.units(second):
                links = [link if first is Side.TAIWANESE else link[::-1] for link in links_of(pair)]
                numbered = (f"{phrase}[{number}]" for number, phrase in enumerate(phrases_of(pair, first), start=1))
                linked = (
                    f"{phrase}({','.join(str(own + 1) for own, other in sorted(links) if other == at)})"
                    for at, phrase in enumerate(phrases_of(pair, second))
                )
                file.write(f".{_LETTERS[first]}a. {' '.join(numbered)}\n.{_LETTERS[second]}a. {' '.join(linked)}\n")
            else:  # both lines, even if one is empty, so that the next pair's cannot be taken for it
                file.writelines(f".{_LETTERS[side]}. {' '.join(phrases_of(pair, side))}\n" for side in (first, second))
            file.write("<br>\n" if pair.extra.get(PARAGRAPH_END) else "")
