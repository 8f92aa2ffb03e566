"""The paragraphs and tables of a Word file."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from annotator.formats.common.archives import archive, elements, local_name

_SKIPPED = ("pPr", "rt", "del", "moveFrom", "Fallback")  # tab stops, ruby readings, tracked deletions, copies
_SPACES = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def _text(element: Element) -> str:
    name = local_name(element)
    if name in _SKIPPED:
        return ""
    inner = (element.text or "") if name == "t" else _SPACES.get(name) or "".join(map(_text, element))
    return inner + ("\n" if name == "p" else "")


def _body(path: Path) -> Iterator[Element]:
    with archive(path) as zipped, zipped.open("word/document.xml") as document:
        yield from elements(path, document, "body")


def paragraphs(path: Path) -> Iterator[str]:
    for element in _body(path):
        yield from _text(element).removesuffix("\n").split("\n")


def table_rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    rows = (row for table in _body(path) if local_name(table) == "tbl" for row in table if local_name(row) == "tr")
    for number, row in enumerate(rows, start=1):
        if any(cells := [_text(cell).strip() for cell in row if local_name(cell) == "tc"]):
            yield number, cells


def outside_tables(path: Path) -> int:
    """The number of paragraphs that `table_rows` leaves out."""
    return sum(local_name(element) != "tbl" and bool(_text(element).strip()) for element in _body(path))
