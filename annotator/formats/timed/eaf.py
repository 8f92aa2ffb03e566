"""ELAN annotation files (EAF 3.0). There is no recording, so each pair gets a stretch of time to be moved later."""

import shutil
import tempfile
from contextlib import ExitStack
from datetime import UTC, datetime
from itertools import count
from xml.sax.saxutils import escape

from annotator.corpus.layers import Layer, Side
from annotator.formats.common.archives import xml_safe
from annotator.formats.common.rows import Create, Exported, Rows, text_file
from annotator.script.spelling import Script, spell_word

_MILLISECONDS = 5000
_TYPES = {"sentence": "", "parts": "Symbolic_Subdivision", "label": "Symbolic_Association"}
_TIERS = {  # each with its type and parent
    "sentence": ("sentence", ""),
    **{str(side): ("label", "sentence") for side in Side},
    "proposed": ("label", "sentence"),
    "disputed": ("label", "sentence"),
    "taiwanese_words": ("parts", "sentence"),
    **dict.fromkeys(("hanji", "readings", "sandhi", "glosses", "pos"), ("label", "taiwanese_words")),
    "mandarin_words": ("parts", "sentence"),
    **dict.fromkeys(("mandarin_pos", "hakka_mapping", "hakka_readings"), ("label", "mandarin_words")),
}


def word_labels(row: Exported, side: Side, span: tuple[int, int], script: Script) -> dict[Layer, str]:
    """What each layer says of one word."""
    if side is Side.MANDARIN:
        return {
            layer: row.pair.decided(layer).get(span, "")
            for layer in (Layer.MANDARIN_POS, Layer.HAKKA_MAPPING, Layer.HAKKA_READINGS)
        }
    hanji = "".join(row.syllables(Layer.HANJI, span))
    return {
        Layer.HANJI: hanji * (hanji != row.pair.typed(side, span)),
        Layer.READINGS: spell_word(row.syllables(Layer.READINGS, span), script),
        Layer.SANDHI: " ".join(row.syllables(Layer.SANDHI, span)),
    } | {layer: row.pair.decided(layer).get(span, "") for layer in (Layer.GLOSSES, Layer.POS)}


def write(rows: Rows, create: Create, script: Script = Script.TAILO) -> None:
    numbers, written = count(1), 0
    with ExitStack() as stack, text_file(create) as file:
        tiers = {name: stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8")) for name in _TIERS}

        def add(tier: str, value: str, attributes: str) -> str:
            name, kind = f"a{next(numbers)}", "ALIGNABLE_ANNOTATION" if tier == "sentence" else "REF_ANNOTATION"
            if value or tier == "sentence":
                content = f"<ANNOTATION_VALUE>{escape(xml_safe(value))}</ANNOTATION_VALUE>"
                tiers[tier].write(
                    f'<ANNOTATION><{kind} ANNOTATION_ID="{name}" {attributes}>{content}</{kind}></ANNOTATION>\n'
                )
            return name

        for written, row in enumerate(rows, start=1):
            sentence = add(
                "sentence", str(row.number), f'TIME_SLOT_REF1="ts{2 * written - 1}" TIME_SLOT_REF2="ts{2 * written}"'
            )
            marks = {"proposed": " ".join(row.proposed), "disputed": " ".join(row.disputed)}
            for tier, value in (*row.pair.texts.items(), *marks.items()):
                add(tier, value, f'ANNOTATION_REF="{sentence}"')
            for side in (Side.TAIWANESE, Side.MANDARIN):
                word = ""
                for span in row.words(side):
                    word = add(
                        f"{side}_words",
                        row.pair.typed(side, span),
                        f'ANNOTATION_REF="{sentence}"' + (f' PREVIOUS_ANNOTATION="{word}"' if word else ""),
                    )
                    for layer, value in word_labels(row, side, span, script).items():
                        add(layer, value, f'ANNOTATION_REF="{word}"')
        file.write(
            f'<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<ANNOTATION_DOCUMENT AUTHOR="" DATE="{datetime.now(UTC).isoformat(timespec="seconds")}" '
            'FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
            'xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">\n'
            '<HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">'
            f'<PROPERTY NAME="lastUsedAnnotationId">{next(numbers) - 1}</PROPERTY></HEADER>\n<TIME_ORDER>\n'
        )
        file.writelines(
            f'<TIME_SLOT TIME_SLOT_ID="ts{slot}" TIME_VALUE="{slot // 2 * _MILLISECONDS}"/>\n'
            for slot in range(1, 2 * written + 1)
        )
        file.write("</TIME_ORDER>\n")
        for name, (kind, parent) in _TIERS.items():
            if tiers[name].tell() or not parent:
                file.write(
                    f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"'
                    + (f' PARENT_REF="{parent}"' if parent else "")
                    + ">\n"
                )
                tiers[name].seek(0)
                shutil.copyfileobj(tiers[name], file)
                file.write("</TIER>\n")
        for kind, constraint in _TYPES.items():
            rule = f'CONSTRAINTS="{constraint}" TIME_ALIGNABLE="false"' if constraint else 'TIME_ALIGNABLE="true"'
            file.write(f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{kind}" GRAPHIC_REFERENCES="false" {rule}/>\n')
        file.writelines(
            f'<CONSTRAINT STEREOTYPE="{constraint}" DESCRIPTION=""/>\n' for constraint in _TYPES.values() if constraint
        )
        file.write("</ANNOTATION_DOCUMENT>\n")
