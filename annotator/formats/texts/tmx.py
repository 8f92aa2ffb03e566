"""TMX 1.4b translation memories."""

import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any, cast
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from annotator.base.i18n import _
from annotator.corpus.layers import Side
from annotator.formats.common.archives import elements, local_name, xml_safe
from annotator.formats.common.decoding import lines, opened
from annotator.formats.common.rows import BadRow, Create, Row, Rows, row_of, text_file

_TAGS = {Side.MANDARIN: "cmn-Hant-TW", Side.TAIWANESE: "nan-TW", Side.ROMANIZATION: "nan-Latn-TW", Side.HAKKA: "hak-TW"}
_CODES = ("bpt", "ept", "it", "ph", "ut")  # hold the formatting of the original document, not its text


def _side(tag: str) -> Side | None:
    parts = re.split("[-_]", tag.lower())
    if "nan" in parts:
        return Side.ROMANIZATION if "latn" in parts else Side.TAIWANESE
    return (
        None
        if "latn" in parts
        else Side.HAKKA
        if {"hak", "hakka"} & set(parts)
        else Side.MANDARIN
        if parts[0] in ("zh", "zho", "chi", "cmn")
        else None
    )


def _segment(element: Element) -> str:
    return (element.text or "") + "".join(
        ("" if local_name(child) in _CODES else _segment(child)) + (child.tail or "") for child in element
    )


class _Decoded:
    """Lines as a file, because the XML parser reads neither Big5 nor GB18030 itself."""

    def __init__(self, source: Iterator[str]) -> None:
        self._source = source

    def read(self, _size: int) -> str:
        return next(self._source, "")


def read(path: Path, encoding: str = "") -> Iterator[Row]:
    with opened(path) as file:
        start = file.read(200)
        file.seek(0)
        legacy = encoding or b"\0" in start or re.search(rb"(?i)encoding=.(big5|gb|cp95)", start)
        source = cast(IO[str], _Decoded(lines(path, encoding))) if legacy else file
        for number, unit in enumerate(elements(path, source, "body"), start=1):
            record: dict[str, Any] = {"extra": {}}
            for child in unit:
                tag = next((value for name, value in child.attrib.items() if name.endswith("lang")), "")
                text = "".join(_segment(segment) for segment in child if local_name(segment) == "seg")
                if local_name(child) == "tuv" and (side := _side(tag)) and side not in record:
                    record[side] = text
                elif local_name(child) == "tuv":
                    record["extra"][tag] = text
                elif (name := child.get("type", "note").removeprefix("x-")) == "accent":
                    record[name] = child.text or ""
                else:
                    record["extra"][name] = child.text or ""
            text = "\t".join(filter(None, map(str.strip, unit.itertext())))
            yield (
                row_of(number, text, record)
                if set(record) & set(Side)
                else BadRow(number, _("The pair has no text"), text)
            )


def write(rows: Rows, create: Create) -> None:
    def safe(text: str) -> str:
        return escape(xml_safe(text), {"\r": "&#13;"})

    with text_file(create) as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n<header creationtool="annotator" '
            f'creationtoolversion="{version("taiwan-annotator")}" segtype="sentence" o-tmf="annotator" adminlang="en" '
            'srclang="*all*" datatype="plaintext"/>\n<body>\n'
        )
        for row in (row for row in rows if row.pair.texts):
            marks = {"disputed": " ".join(row.disputed)} if row.disputed else {}
            notes = {
                name: value
                for name, value in ({"accent": row.pair.accent} | dict(row.pair.extra) | marks).items()
                if value and isinstance(value, str)
            }
            file.write(f'<tu tuid="{row.number}">\n')
            file.writelines(
                f"  <prop type={quoteattr('x-' + xml_safe(name))}>{safe(value)}</prop>\n"
                for name, value in notes.items()
            )
            file.writelines(
                f'  <tuv xml:lang="{tag}"><seg>{safe(row.pair.text(side))}</seg></tuv>\n'
                for side, tag in _TAGS.items()
                if row.pair.text(side)
            )
            file.write("</tu>\n")
        file.write("</body>\n</tmx>\n")
