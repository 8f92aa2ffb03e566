"""Measuring an OpenDocument spreadsheet before it is read. A few bytes can repeat a row or a cell a million times."""

import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element

from annotator.formats.common.archives import elements, local_name

CONTENT = "content.xml"
_CHARACTERS_A_CELL = 32  # about what an empty cell costs the reader, in bytes


def _times(element: Element, attribute: str) -> int:
    given = next((value for name, value in element.attrib.items() if name.rpartition("}")[2] == attribute), "1")
    return int(given.strip()[:12]) if given.strip().lstrip("+").isdecimal() else 1


def _is_filled(cell: Element) -> bool:
    return len(cell) > 0 or any("value" in name or "formula" in name for name in cell.attrib)


def _characters(cell: Element) -> int:
    spaces = sum(_times(each, "c") for each in cell.iter() if local_name(each) == "s")
    return spaces + sum(map(len, cell.itertext()))


def count_cells(path: Path, zipped: zipfile.ZipFile) -> int:
    """Up to the last filled row and column of every sheet, since all are read at once. Long text counts as more."""
    total = characters = rows = height = width = 0
    with zipped.open(CONTENT) as file:
        for element in elements(path, file, names=("table-row", "table")):
            if local_name(element) == "table":
                total += height * width
                rows = height = width = 0
                continue
            repeats, columns = _times(element, "number-rows-repeated"), 0
            rows += repeats
            for cell in element:
                across = _times(cell, "number-columns-repeated")
                columns += across
                if _is_filled(cell):
                    height, width = rows, max(width, columns)
                    characters += repeats * across * _characters(cell)
    return max(total, characters // _CHARACTERS_A_CELL)
