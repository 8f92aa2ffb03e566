"""Align articles from which a tenth of the lines were dropped or merged, and score the pairs found.

python benchmarks/sentence_alignment.py PAIRS.jsonl    (consecutive sentence pairs that the models were not trained on)
"""

import random
import sys
from pathlib import Path

from common import records, scratch_project

from annotator.corpus.layers import Side
from annotator.engines.sentences.engine import align_sentences
from annotator.project.reports.measures import precision_recall

Bead = tuple[tuple[str, ...], tuple[str, ...]]


def damaged(pairs: list[tuple[str, str]], chance: random.Random) -> list[Bead]:
    beads, left = [], pairs[::-1]
    while left:
        sides, luck, side = [(text,) for text in left.pop()], chance.random(), chance.randrange(2)
        if luck < 0.05:
            sides[side] = ()
        elif luck < 0.1 and left:
            sides = [(*own, text) for own, text in zip(sides, left.pop(), strict=True)]
            sides[side] = ("".join(sides[side]),)
        beads.append((sides[0], sides[1]))
    return beads


def main(path: Path) -> None:
    pairs, chance, results = [(each["mandarin"], each["taiwanese"]) for each in records(path)], random.Random(0), []
    with scratch_project() as project:
        for start in range(0, len(pairs), 50):
            right = damaged(pairs[start : start + 50], chance)
            mandarin, taiwanese = ([text for bead in right for text in bead[side]] for side in (0, 1))
            found = align_sentences(project.suite(), mandarin, taiwanese, Side.TAIWANESE, lambda _share: None)
            results.append(({bead[:2] for bead in found}, set(right)))
    print({name: round(100 * value, 1) for name, value in precision_recall(results).items()})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
