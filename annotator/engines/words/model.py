"""Training the learnt segmenter, and the examples that it learns from."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

from annotator.corpus.layers import BREAK, JOIN
from annotator.engines.core.classifier import Example, train_binary
from annotator.engines.words.features import gap_features, likeliest, sightings
from annotator.engines.words.matching import matches
from annotator.lexicon.lexicon import Vocabulary

# Untrained, the model follows the likeliest dictionary segmentation, with about the confidence that this deserves.
_PRIOR = {True: {BREAK: 2.2}, False: {JOIN: 2.2}}


def gaps(
    characters: Sequence[str], settled: Mapping[int, str], vocabulary: Vocabulary, count: Callable[[str], int | None]
) -> Iterator[tuple[int, list[str], Mapping[str, float]]]:
    """Each open gap with its features and prior scores."""
    found = matches(characters, vocabulary, settled)
    seen = sightings(characters, count)
    seen = {span: n for span, n in seen.items() if all(settled.get(at) != BREAK for at in range(span[0] + 1, span[1]))}
    path = likeliest(found, len(characters), settled, seen)
    starts = {start for start, _end in path}
    for at, features in gap_features(characters, found, settled, seen, path).items():
        yield at, features, _PRIOR[at in starts]


def train_segmenter(
    sentences: Sequence[Sequence[Sequence[str]]],
    vocabulary: Vocabulary,
    progress: Callable[[float], None],
    epochs: int = 6,
) -> dict[str, Any]:
    """`sentences` are lists of words, each a list of units."""
    counts = Counter("".join(word) for sentence in sentences for word in sentence)
    examples = []
    for done, sentence in enumerate(sentences):
        if done % 500 == 0:
            progress(0.4 * done / len(sentences))
        characters = [unit for word in sentence for unit in word]
        breaks = set(accumulate(map(len, sentence)))
        marks = [at for at, unit in enumerate(characters) if not unit[:1].isalnum()]
        settled = {at: BREAK for mark in marks for at in (mark, mark + 1)}
        # A sentence must not count as evidence for itself, or the model would trust sightings blindly.
        own = ["".join(word) for word in sentence]
        counts.subtract(own)
        for at, features, prior in gaps(characters, settled, vocabulary, counts.__getitem__):
            examples.append(Example(features, BREAK if at in breaks else JOIN, prior))
        counts.update(own)
    weights = train_binary(
        examples, BREAK, epochs=epochs, dropout=0.3, progress=lambda share: progress(0.4 + 0.6 * share)
    )
    return {"weights": weights, "counts": dict(counts)}
