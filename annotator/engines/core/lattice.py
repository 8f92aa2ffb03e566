"""Beam search through a lattice under a language model, with the probability of every edge."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf, log10
from operator import itemgetter
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from annotator.lexicon.language_model import State

T = TypeVar("T")


class Scorer(Protocol):
    """A language model, or several that act as one."""

    start: State

    def advance(self, state: State, tokens: Any) -> tuple[float, State]: ...


class Edge(NamedTuple, Generic[T]):
    start: int
    end: int
    tokens: Any  # for the language model
    score: float  # log10, added to the language model's
    label: T


class Search(NamedTuple, Generic[T]):
    path: list[Edge[T]]
    shares: list[tuple[Edge[T], float]]  # every edge that survived the beam, with its probability


class _Node(Generic[T]):
    __slots__ = ("arcs", "best", "forward", "share")

    def __init__(self) -> None:
        self.best = self.forward = 0.0
        self.share = 0.0
        self.arcs: list[tuple[float, float, _Node[T], Edge[T]]] = []  # best and forward score, origin, edge


def search(
    edges: Sequence[Iterable[Edge[T]]],
    model: Scorer,
    weight: float,
    sharpness: float = 1.0,
    beam: int = 4,
    margin: float = 4.0,
) -> Search[T]:
    """`edges[i]` start at position i. `weight` scales the language model, and `sharpness` the probabilities."""
    columns: list[dict[State, _Node[T]]] = [defaultdict(_Node) for _ in range(len(edges) + 1)]
    columns[0][model.start] = _Node()
    visited: list[_Node[T]] = []
    advance, floors = model.advance, [-inf] * len(columns)  # a path that scores under its column's floor is hopeless
    for position, leaving in enumerate(edges):
        alive = _survivors(columns[position], beam, margin)
        visited += (node for _state, node in alive)
        for edge in leaving:
            _start, end, tokens, own, _label = edge
            for state, node in alive:
                if node.best + own < floors[end]:  # the language model can only lower it
                    break
                score, after = advance(state, tokens)
                score = weight * score + own
                if (best := node.best + score) >= floors[end]:
                    columns[end][after].arcs.append((best, node.forward + sharpness * score, node, edge))
                    if best - margin > floors[end]:
                        floors[end] = best - margin
    ends = [node for _state, node in _survivors(columns[-1], beam, margin)]
    top = max(node.forward for node in ends)
    total = sum(10 ** (node.forward - top) for node in ends)
    for node in ends:
        node.share = 10 ** (node.forward - top) / total
    shares = []
    for node in reversed(visited + ends):
        for _best, forward, origin, edge in node.arcs:
            share = node.share * 10 ** (forward - node.forward)
            origin.share += share
            shares.append((edge, share))
    path, node = [], ends[0]
    while node.arcs:
        _best, _forward, node, edge = max(node.arcs, key=_first)
        path.append(edge)
    return Search(path[::-1], shares)


_first, _second = itemgetter(0), itemgetter(1)


def _survivors(column: dict[State, _Node[T]], beam: int, margin: float) -> list[tuple[State, _Node[T]]]:
    for node in column.values():
        if arcs := node.arcs:
            node.best = arcs[0][0] if len(arcs) == 1 else max(map(_first, arcs))
    alive = list(column.items())
    if len(alive) > 1:
        alive.sort(key=lambda item: -item[1].best)
        least = alive[0][1].best - margin
        alive = [item for item in alive[:beam] if item[1].best >= least]
    for _state, node in alive:
        if len(arcs := node.arcs) == 1:
            node.forward = arcs[0][1]
        elif arcs:
            top = max(map(_second, arcs))
            node.forward = top + log10(sum([10 ** (arc[1] - top) for arc in arcs]))
    return alive
