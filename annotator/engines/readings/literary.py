"""Literary readings, for projects and sources that are read in them, such as classical verse."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from annotator.base.i18n import N_
from annotator.corpus.layers import Side
from annotator.engines.core.interface import Draft
from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Material, Source

TABLE, SETTING = "literary", "readings"
STYLES = {"everyday": N_("Everyday"), "literary": N_("Literary where a character has one")}
_COLLOQUIAL = re.compile(r"nn\d|h\d|^[^aeiou]*\d")  # nasal vowels, glottal stops and syllabic nasals
_COMPOUND = 2  # characters


def source_setting(name: str) -> str:
    return f"{SETTING}:{name}"


def identity_setting(uid: str) -> str:
    return f"{SETTING}@{uid}"


def prefers_literary(draft: Draft) -> bool:
    settings = draft.knowledge.settings
    return (settings.get(identity_setting(draft.pair.source)) or settings.get(SETTING)) == "literary"


def literary_table(material: Material, lexicon: Lexicon) -> dict[str, str]:
    """As the Ministry marks them; otherwise a character's usual reading in the compounds that Mandarin has too."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    mandarin = lexicon.models.table(f"{Side.MANDARIN}-words")
    for entry in material.entries:
        if entry.source is Source.TAIBUN and len(entry.word.hanji) >= _COMPOUND and mandarin.get(entry.word.text):
            for hanji, reading in zip(*entry.word, strict=True):
                counts[hanji][reading] += 1
    marked: dict[str, list[str]] = defaultdict(list)
    for word in material.literary:
        marked[word.text].append(word.readings[0])
    table = {}
    for hanji in {**counts, **marked}:
        if ways := marked.get(hanji) or [way for way in counts[hanji] if way[0] != "-" and not _COLLOQUIAL.search(way)]:
            table[hanji] = max(ways, key=counts[hanji].__getitem__)
    return table


def literary_readings(lexicon: Lexicon) -> Mapping[str, str]:
    table: Mapping[str, str] = lexicon.models.table(TABLE)
    return table
