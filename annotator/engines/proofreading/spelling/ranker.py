"""A maximum-entropy ranker over the candidates for one stretch. Leaving it as it is competes too, with a score of 0."""

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import exp, sqrt
from typing import NamedTuple

Features = dict[str, float]
_EPOCHS, _RATE, _LEAST_WEIGHT, _NEGLIGIBLE = 5, 0.15, 0.02, 0.002


class Contest(NamedTuple):
    candidates: Sequence[Features]
    right: Sequence[bool]  # for each; if none is, the text was right


def chances(weights: Mapping[str, float], candidates: Sequence[Features]) -> list[float]:
    """What they leave of 1 is the chance that the text is right."""
    scores = (sum([weights.get(name, 0.0) * value for name, value in features.items()]) for features in candidates)
    odds = [exp(min(score, 30)) for score in scores]
    total = 1 + sum(odds)
    return [each / total for each in odds]


def train_ranker(contests: Sequence[Contest]) -> dict[str, float]:
    """AdaGrad on the log loss, the same every time. The mean over epochs is steadier than the last weights."""
    weights: dict[str, float] = defaultdict(float)
    squares: dict[str, float] = defaultdict(lambda: 1.0)
    means: dict[str, float] = defaultdict(float)
    order, shuffler = list(contests), random.Random(0)
    for epoch in range(_EPOCHS):
        shuffler.shuffle(order)
        for candidates, right in order:
            for features, is_right, chance in zip(candidates, right, chances(weights, candidates), strict=True):
                if abs(error := is_right / (sum(right) or 1) - chance) > _NEGLIGIBLE:
                    for name, value in features.items():
                        gradient = error * value
                        squares[name] += gradient * gradient
                        weights[name] += _RATE * gradient / sqrt(squares[name])
        for name, weight in weights.items() if epoch else ():
            means[name] += weight / (_EPOCHS - 1)
    return {name: weight for name, weight in means.items() if abs(weight) > _LEAST_WEIGHT}
