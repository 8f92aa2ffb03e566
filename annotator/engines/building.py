"""Building every table and model from what the readers found."""

import zlib
from collections.abc import Callable
from pathlib import Path

from annotator.engines.core.interface import Knowledge
from annotator.engines.core.memory import LiveMemory
from annotator.engines.language.engine import train_language
from annotator.engines.links.affinity import train_affinity
from annotator.engines.links.training import train_links
from annotator.engines.phrases.training import train_spacing
from annotator.engines.pos.mandarin import train_tagger
from annotator.engines.proofreading.readings.training import train_proofreader
from annotator.engines.proofreading.spelling.training.build import train_speller
from annotator.engines.readings.training import train_readings
from annotator.engines.sandhi.training import train_sandhi
from annotator.engines.suite import Suite
from annotator.engines.translation.training import train_translation
from annotator.engines.words.training import train_segmenters
from annotator.lexicon.compile import compile_lexicon
from annotator.lexicon.lexicon import Lexicon, Models
from annotator.lexicon.readers.common import starter
from annotator.lexicon.records import Material
from annotator.lexicon.tables import save_table

Share = Callable[[float], None]
MODEL_VERSION = 2
"""Raise it whenever a reader, a table or a feature changes: every cache then rebuilds itself."""


def fingerprint(text: str) -> int:
    """For telling whether the models were trained on a sentence, which then must not be used to score them."""
    return zlib.crc32("".join(filter(str.isalnum, text)).encode())


def train_groundwork(material: Material, folder: Path) -> None:
    """What both halves read."""
    compile_lexicon(material, folder)
    train_readings(material, Lexicon(Models(folder)), folder)


def train_first_half(material: Material, folder: Path, progress: Share) -> None:
    """The two halves take about as long, and can run side by side once the groundwork is in `folder`."""
    lexicon = Lexicon(Models(folder))
    train_segmenters(material, lexicon, folder, lambda share: progress(0.3 * share))
    corrections = train_proofreader(material.corrections, lexicon, lambda share: progress(0.3 + 0.3 * share))
    save_table(folder, "proofreader", corrections)
    train_speller(material, lexicon, folder, lambda share: progress(0.6 + 0.35 * share))
    train_sandhi(material, lexicon, folder)


def train_without_lexicon(material: Material, folder: Path) -> None:
    save_table(folder, "languages", train_language(material, lambda _share: None))
    texts = {fingerprint(each.text) for each in (*material.taiwanese_parallel, *material.hakka_parallel)}
    save_table(folder, "trained-on", sorted(texts))


def train_second_half(material: Material, folder: Path) -> None:
    lexicon = Lexicon(Models(folder))
    train_translation(material, lexicon, folder, lambda _share: None)
    save_table(folder, "mandarin-tagger", train_tagger(material.mandarin_tagged, lexicon, lambda _share: None))
    train_alignment(material, folder)


def train_alignment(material: Material, folder: Path) -> None:
    """Its sentences come cut into words, so it needs the taggers but not the other half's segmenters."""
    suite = Suite(Knowledge(Lexicon(Models(folder)), LiveMemory()))
    step = 1 if material.taiwanese_parallel else 2  # with nothing installed, a person waits for the first proposal
    save_table(folder, "spacing", train_spacing(starter("phrases")[::step], suite.draft))
    everyday = [each for each in material.taiwanese_parallel if each.domain == "everyday"]
    save_table(folder, "affinity", train_affinity((each.text, each.mandarin) for each in everyday))
    save_table(folder, "links", train_links([line for (line,) in starter("links")[::step]], suite.draft))
