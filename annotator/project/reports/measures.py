"""The papers' measures, each from 0 to 1."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from math import exp, log
from statistics import fmean

from rapidfuzz.distance import Levenshtein


def precision_recall(results: Sequence[tuple[Collection[Hashable], Collection[Hashable]]]) -> dict[str, float]:
    """Of (found, right) sets."""
    hits = sum(len(set(found) & set(right)) for found, right in results)
    found, right = (sum(len(result[side]) for result in results) for side in (0, 1))
    return {"precision": hits / (found or 1), "recall": hits / (right or 1), "f": 2 * hits / (found + right or 1)}


def bleu(results: Sequence[tuple[str, str]]) -> float:
    """Corpus BLEU over characters, of (found, right) sentences."""
    logs = []
    for size in (1, 2, 3, 4):
        grams = [
            [Counter(text[at : at + size] for at in range(len(text) - size + 1)) for text in result]
            for result in results
        ]
        if not (hits := sum((found & right).total() for found, right in grams)):
            return 0.0
        logs.append(log(hits / sum(found.total() for found, _right in grams)))
    found, right = (sum(len(result[side]) for result in results) for side in (0, 1))
    return exp(fmean(logs) + min(0.0, 1 - right / found))


def translation_measures(results: Sequence[tuple[str, str]]) -> dict[str, float]:
    similarity = fmean(Levenshtein.normalized_similarity(*result) for result in results)
    return {"bleu": bleu(results), "exact": fmean(found == right for found, right in results), "similarity": similarity}


def cohen_kappa(judgements: Sequence[tuple[str, str]]) -> float:
    if all(first == second for first, second in judgements):
        return 1.0
    own, other = (Counter(judgement[side] for judgement in judgements) for side in (0, 1))
    chance = sum(own[label] * other[label] for label in own) / len(judgements) ** 2
    return (fmean(first == second for first, second in judgements) - chance) / (1 - chance)
