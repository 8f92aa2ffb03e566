"""How far annotators agree on the pairs that several of them did."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from annotator.corpus.edits import reworded
from annotator.corpus.layers import BREAK, TEXT, Layer, Shape
from annotator.corpus.pair import Pair
from annotator.project.project import Project
from annotator.project.reports.measures import cohen_kappa
from annotator.store.query import Query


class Agreement(NamedTuple):
    layer: str
    first: str
    second: str
    pairs: int
    measure: str
    value: float


def _judgements(first: Pair, second: Pair, layer: Layer) -> list[tuple[str, str]]:
    """What each said at every place that both judged."""
    own, other = first.decided(layer), second.decided(layer)
    keys = {*own, *other} if layer is Layer.LINKS else own.keys() & other.keys()
    return [(own.get(key, ""), other.get(key, "")) for key in sorted(keys)]


def agreement(project: Project) -> list[Agreement]:
    judged: dict[tuple[str, str, str], list[list[tuple[str, str]]]] = defaultdict(list)
    for number in project.store.select(Query(shown="overlap")):
        for (one, first), (two, second) in combinations(
            sorted(project.store.pairs.get(number).review.opinions.items()), 2
        ):
            if TEXT in first.confirmed & second.confirmed:
                judged[TEXT, one, two].append([(repr(sorted(first.texts.items())), repr(sorted(second.texts.items())))])
            for layer in Layer:
                if layer in first.confirmed & second.confirmed:
                    judged[layer, one, two].append(_judgements(first, reworded(second, first.texts), layer))
    found = []
    for (name, one, two), by_pair in judged.items():
        both = [judgement for judgements in by_pair for judgement in judgements]
        if name == TEXT:
            measure, value = "=", sum(a == b for a, b in both) / len(both)
        elif Layer(name).shape in (Shape.BOUNDARY, Shape.LINK):
            marked = [
                (a == BREAK, b == BREAK) if Layer(name).shape is Shape.BOUNDARY else (bool(a), bool(b)) for a, b in both
            ]
            total = sum(a + b for a, b in marked)
            measure, value = "F", 2 * sum(a and b for a, b in marked) / total if total else 1.0
        else:
            measure, value = "κ", cohen_kappa(both)
        found.append(Agreement(str(name), one, two, len(by_pair), measure, value))
    return sorted(found, key=lambda each: ([TEXT, *Layer].index(each.layer), each.first, each.second))
