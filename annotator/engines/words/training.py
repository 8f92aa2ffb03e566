"""Training the two segmenters from the installed corpora."""

from collections.abc import Callable
from pathlib import Path

from annotator.corpus.layers import Side
from annotator.engines.words.model import train_segmenter
from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Material, Source
from annotator.lexicon.tables import save_table


def train_segmenters(material: Material, lexicon: Lexicon, folder: Path, progress: Callable[[float], None]) -> None:
    examples = [
        [word.hanji for word in each.words]
        for each in material.sentences
        if each.source is Source.EXAMPLES and each.words
    ]
    model = train_segmenter(examples, lexicon.vocabulary(Side.TAIWANESE), lambda share: progress(share / 2))
    save_table(folder, "taiwanese-segmenter", model)
    tagged = [[word for word, _tag in sentence] for sentence in material.mandarin_tagged]
    model = train_segmenter(
        tagged, lexicon.vocabulary(Side.MANDARIN), lambda share: progress((1 + share) / 2), epochs=4
    )
    save_table(folder, "mandarin-segmenter", model)
