"""Repeat the thesis's table 5.2: the three dictionary methods, with its own lexicon and sentences.

python benchmarks/thesis_table.py LEXICON SENTENCES    (both in the 漢-字｜han3-ji7 format)
"""

import sys
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

from annotator.engines.words.matching import METHODS, matches
from annotator.lexicon.lexicon import Vocabulary
from annotator.project.reports.measures import precision_recall


def lines(path: str) -> Iterator[list[list[str]]]:
    """Each word as its syllables. As in the thesis, a syllable is its character together with its reading."""
    for line in Path(path).read_text(encoding="utf-8").splitlines():
        sides = ([part.split("-") for part in word.partition("｜")[::2]] for word in line.split())
        yield [[f"{a}/{b} " for a, b in zip(*word, strict=False)] for word in sides]


def main(lexicon: str, sentences: str) -> None:
    vocabulary = Vocabulary({"".join(word): "0\t0\t" for line in lines(lexicon) for word in line if len(word) <= 4})
    for name, method in METHODS.items():
        results = []
        for words in lines(sentences):
            syllables = [syllable for word in words for syllable in word]
            results.append(
                (
                    method(matches(syllables, vocabulary, {}), len(syllables), {}),
                    list(pairwise(accumulate(map(len, words), initial=0))),
                )
            )
        print(name, *(f"{measure} {100 * value:.1f}" for measure, value in precision_recall(results).items()), sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
