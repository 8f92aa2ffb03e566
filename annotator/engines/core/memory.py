"""What engines have learnt from one project.

All of it is sums of whole numbers. A confirmed pair adds its lessons, and taking them away again forgets it exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

Sums = dict[str, dict[str, dict[str, int]]]  # topic -> context -> outcome -> amount
_TOPICS = ""  # the topic that counts the pairs behind each other topic


class Lesson(NamedTuple):
    topic: str
    context: str
    outcome: str
    amount: int = 1


class Memory(Protocol):
    def recall(self, topic: str, context: str) -> Mapping[str, int]:
        """The sum for each outcome of a context."""

    def recall_each(self, topic: str, contexts: Sequence[str]) -> Iterable[Mapping[str, int]]:
        """The same for many contexts at once, leaving out those that were never seen."""

    def knows(self, topic: str) -> bool:
        """False if nothing was ever learnt on a topic, which saves asking."""


def summed(lessons: Iterable[Lesson]) -> Sums:
    """The lessons of one pair."""
    found: Sums = defaultdict(dict)
    for topic, context, outcome, amount in lessons:
        if amount:
            if counts := found[topic].get(context):
                counts[outcome] = counts.get(outcome, 0) + amount
            else:
                found[topic][context] = {outcome: amount}
    sums = {str(topic): contexts for topic, contexts in found.items()}
    return sums | {_TOPICS: {topic: {"": 1} for topic in sums}} if sums else sums


def add_sums(total: Sums, sums: Sums, sign: int = 1) -> None:
    for topic, contexts in sums.items():
        known = total.setdefault(topic, {})
        for context, amounts in contexts.items():
            if sign == 1 and context not in known:
                known[context] = amounts.copy()
                continue
            counts = known.setdefault(context, {})
            for outcome, amount in amounts.items():
                if now := counts.get(outcome, 0) + sign * amount:
                    counts[outcome] = now
                else:
                    counts.pop(outcome, None)


class LiveMemory:
    """A memory that lasts as long as the process: empty for untaught engines, filled for a replay."""

    def __init__(self) -> None:
        self.sums: Sums = {}

    def recall(self, topic: str, context: str) -> Mapping[str, int]:
        return self.sums.get(topic, {}).get(context, {})

    def recall_each(self, topic: str, contexts: Sequence[str]) -> Iterable[Mapping[str, int]]:
        return filter(None, map(self.sums.get(topic, {}).get, contexts))

    def knows(self, topic: str) -> bool:
        return bool(self.recall(_TOPICS, str(topic)))
