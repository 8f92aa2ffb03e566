"""The archive files of the National Museum of Taiwan Literature: a text in POJ inside <CL>, and in Han-lo inside
<HL>.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.formats.common.rows import Row, row_of
from annotator.formats.common.sentence_cuts import in_step

_TAG = re.compile("<(/?)(CL|HL)>", re.IGNORECASE)
_BREAK = re.compile(r"\s*<BR\s*/?>\s*", re.IGNORECASE)


def recognises(sample: Iterable[str]) -> bool:
    return any(_TAG.match(line.strip()) for line in sample)


def read(name: str, lines: Iterable[str], notes: list[str]) -> Iterator[Row]:
    """A pair for each sentence where the two texts agree on the sentences, else for each line or paragraph."""
    parts: dict[str, list[tuple[int, str]]] = {"CL": [], "HL": [], "": []}
    inside = ""
    for number, line in enumerate(lines, start=1):
        pieces = _TAG.split(line)
        for at in range(0, len(pieces), 3):
            inside = inside if not at else "" if pieces[at - 2] else pieces[at - 1].upper()
            if _BREAK.sub("", pieces[at]).strip():
                parts[inside].append((number, pieces[at].strip()))
    if parts[""]:
        notes.append(
            _("{count} lines outside <CL> and <HL> were left out, from line {line}").format(
                count=len(parts[""]), line=parts[""][0][0]
            )
        )
    if parts["CL"] and parts["HL"] and len(parts["CL"]) != len(parts["HL"]):
        raise AnnotatorError(
            _(
                "{file} has {first} paragraphs in <CL> and {second} in <HL>, so they cannot be paired. Mend the "
                "file first."
            ).format(file=name, first=len(parts["CL"]), second=len(parts["HL"]))
        )
    for (first, romanised), (second, hanlo) in zip_longest(parts["CL"], parts["HL"], fillvalue=(0, "")):
        verses = [list(filter(None, _BREAK.split(text))) for text in (hanlo, romanised)]
        if len(verses[0]) != len(verses[1]) and all(verses):
            verses = [[" ".join(each)] for each in verses]
        for verse in zip_longest(*verses, fillvalue=""):
            for text, reading in in_step(*verse):
                yield row_of(second or first, f"{text}\t{reading}", {"taiwanese": text, "romanization": reading})
