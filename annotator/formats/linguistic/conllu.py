"""CoNLL-U: a word a line. The CKIP tag is XPOS; readings, glosses and sandhi marks are in MISC."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from typing import Any
from urllib.parse import unquote

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.layers import WORDS, Layer, Side
from annotator.corpus.pair import Pair
from annotator.corpus.record import from_record
from annotator.corpus.tags import tag_info
from annotator.formats.common.rows import Create, Exported, Row, Rows, attempt, one_line, text_file
from annotator.formats.tables.columns import Identify

_COMMENTS = {
    Side.MANDARIN: "text_cmn",
    Side.ROMANIZATION: "translit",
    Side.HAKKA: "text_hak",
    Side.TAIWANESE: "text_nan",
}
_SYLLABLES = {"Hanji": Layer.HANJI, "Reading": Layer.READINGS, "Sandhi": Layer.SANDHI, "Tones": Layer.TONES}
_WORD_VALUES = {Side.TAIWANESE: {"Gloss": Layer.GLOSSES}, Side.MANDARIN: {"Hakka": Layer.HAKKA_MAPPING}, Side.HAKKA: {}}
_TAGS = {Side.TAIWANESE: Layer.POS, Side.MANDARIN: Layer.MANDARIN_POS}


def _escaped(value: str) -> str:
    return re.sub(r"[%|,=\s]", lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), value)


def _sentence(row: Exported) -> Iterator[str]:
    pair = row.pair
    side = next((side for side in (Side.TAIWANESE, Side.MANDARIN, Side.HAKKA) if row.words(side)), None)
    if side is None:
        return
    units, words = pair.units(side), row.words(side)
    forms = [" ".join(pair.typed(side, span).split()) for span in words]
    tight = [end == len(units) or units[end].gap.value in ("", "--") for _start, end in words]
    yield f"# sent_id = {row.number}\n# language = {side}"
    yield "# text = " + "".join(form + (" " if not joined else "") for form, joined in zip(forms, tight, strict=True))
    yield from (
        f"# {name} = {one_line(pair.text(other))}"
        for other, name in _COMMENTS.items()
        if other is not side and pair.text(other)
    )
    if row.proposed:
        yield f"# proposed = {' '.join(row.proposed)}"
    if row.disputed:
        yield f"# disputed = {' '.join(row.disputed)}"
    for number, (span, form) in enumerate(zip(words, forms, strict=True), start=1):
        tag = "-".join(pair.decided(_TAGS[side]).get(span, "").split()) if side in _TAGS else ""
        misc = {name: _escaped(pair.decided(layer).get(span, "")) for name, layer in _WORD_VALUES[side].items()}
        if side is Side.TAIWANESE:
            misc |= {name: ",".join(map(_escaped, row.syllables(layer, span))) for name, layer in _SYLLABLES.items()}
        misc["SpaceAfter"] = "No" if tight[number - 1] else ""
        notes = "|".join(f"{name}={value}" for name, value in sorted(misc.items()) if value)
        yield "\t".join(
            [
                str(number),
                form,
                "_",
                tag_info(tag).universal if tag else "_",
                tag or "_",
                "_",
                "_",
                "_",
                "_",
                notes or "_",
            ]
        )
    yield ""


def write(rows: Rows, create: Create) -> None:
    with text_file(create) as file:
        file.writelines(line + "\n" for row in rows for line in _sentence(row))


def _pair(lines: list[str], default: str) -> Pair:
    comments = {
        name.strip(): value.strip()
        for name, _sign, value in (line[1:].partition("=") for line in lines if line[0] == "#")
    }
    rows = [line.split("\t") for line in lines if line[0] != "#"]
    if any(len(row) != 10 for row in rows):
        raise AnnotatorError(_("A CoNLL-U word needs ten fields parted by tabs"))
    rows = [row for row in rows if row[0].isdecimal()]  # not the ranges and empty nodes
    if not rows:
        raise AnnotatorError(_("The pair has no text"))
    language = comments.pop("language", "")
    side = Side(language if language in WORDS else default)
    misc = [dict(item.partition("=")[::2] for item in row[9].split("|")) for row in rows]
    record: dict[str, Any] = {other: comments.pop(name) for other, name in _COMMENTS.items() if name in comments}
    record[side] = (
        comments.pop("text", "")
        or "".join(
            row[1] + (" " if notes.get("SpaceAfter") != "No" else "") for row, notes in zip(rows, misc, strict=True)
        ).strip()
    )
    layers: dict[Layer, list[str]] = {WORDS[side]: [row[1] for row in rows]}
    if side in _TAGS and all(row[4] != "_" for row in rows):
        layers[_TAGS[side]] = [row[4] for row in rows]
    layers |= {
        layer: [unquote(notes.get(name, "")) for notes in misc]
        for name, layer in _WORD_VALUES[side].items()
        if any(name in notes for notes in misc)
    }
    for name, layer in _SYLLABLES.items():
        values = [unquote(value) for notes in misc if name in notes for value in notes[name].split(",")]
        if (
            side is Side.TAIWANESE
            and values
            and len(values) == sum(unit.spoken for unit in from_record({side: record[side]}).units(side))
        ):
            layers[layer] = values
    proposed = comments.pop("proposed", "").split()
    if WORDS[side] in proposed:
        proposed += [*_TAGS.values(), Layer.GLOSSES, Layer.HAKKA_MAPPING]
    if any(field != "_" for row in rows for field in (row[2], *row[5:9])) or (
        side in _TAGS and _TAGS[side] not in layers and any(row[3] != "_" for row in rows)
    ):
        comments["conllu"] = "\n".join(map("\t".join, rows))  # lemmas and trees, which are only carried
    return from_record(
        record | {layer: values for layer, values in layers.items() if layer not in proposed} | {"extra": comments}
    )


def read(lines: Iterable[str], side: str) -> Iterator[Row]:
    numbered = ((number, line.rstrip("\n")) for number, line in enumerate(lines, start=1))
    for filled, block in groupby(numbered, lambda item: bool(item[1].strip())):
        numbers, texts = zip(*block, strict=True)
        if filled and not all(text.startswith("#") for text in texts):
            yield attempt(numbers[0], "\n".join(texts), partial(_pair, list(texts), side))


def guess_side(sample: Iterable[str], identify: Identify) -> str:
    language = identify(
        "".join(
            cells[1] + (" " if cells[1].isascii() else "") for line in sample if len(cells := line.split("\t")) == 10
        )
    )
    return language if language in WORDS else Side.TAIWANESE.value
