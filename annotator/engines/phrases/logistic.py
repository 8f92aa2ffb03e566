"""Logistic regression, small enough to train while the models are built."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import exp, sqrt

Features = Mapping[str, float]
_ROUNDS, _RATE, _SHRINKAGE = 8, 0.3, 0.01
_CLOSE_ENOUGH = 0.03  # most examples soon are, and passing them by saves most of the time


def chance_of(odds: float) -> float:
    """From the natural logarithm of the odds."""
    return 1 / (1 + exp(-max(odds, -30)))


def odds_of(weights: Mapping[str, float], features: Features) -> float:
    return sum([weights.get(name, 0.0) * value for name, value in features.items()])


def fit(examples: Sequence[tuple[Features, bool]]) -> dict[str, float]:
    """By AdaGrad, which gives rare features larger steps."""
    weights: dict[str, float] = defaultdict(float)
    squares: dict[str, float] = defaultdict(lambda: 0.5)
    for _round in range(_ROUNDS):
        for features, right in examples:
            error = right - chance_of(odds_of(weights, features))
            if abs(error) < _CLOSE_ENOUGH:
                continue
            for name, value in features.items():
                slope = error * value - _SHRINKAGE * weights[name] * abs(error)
                squares[name] += slope * slope
                weights[name] += _RATE * slope / sqrt(squares[name])
    return {name: round(weight, 3) for name, weight in weights.items()}
