"""What an engine offers for one place in a pair."""

from collections.abc import Mapping
from typing import NamedTuple

from annotator.corpus.layers import Key

DOUBTFUL_BELOW = 0.7
CHOICES = 9  # one for each number key


class Choice(NamedTuple):
    value: str
    confidence: float


class Proposal(NamedTuple):
    value: str
    confidence: float
    reason: str
    alternatives: tuple[Choice, ...] = ()  # best first, without `value`
    decided: bool = False  # by a person, so no proposal any more
    learnt: bool = False  # differs from what an untaught engine would say
    quiet: bool = False  # not worth a stop, however unsure

    @property
    def doubtful(self) -> bool:
        return not self.decided and not self.quiet and self.confidence < DOUBTFUL_BELOW

    @property
    def choices(self) -> tuple[Choice, ...]:
        return (Choice(self.value, self.confidence), *self.alternatives)


Proposals = dict[Key, Proposal]


def ranked(confidences: Mapping[str, float], reason: str, first: str | None = None) -> Proposal:
    """Propose `first`, or else the likeliest value, with the others as its alternatives."""
    if len(confidences) == 1:
        ((only, confidence),) = confidences.items()
        return Proposal(only, min(confidence, 1.0), reason)
    order = sorted(confidences, key=confidences.__getitem__, reverse=True)
    best = order[0] if first is None else first
    others = tuple([Choice(value, confidences[value]) for value in order[:CHOICES] if value != best])
    return Proposal(best, min(confidences[best], 1.0), reason, others)
