"""How the work is going, from the log; and how good each method is, on the project's confirmed pairs."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from annotator.base.errors import Progress, no_progress
from annotator.base.i18n import _
from annotator.corpus.layers import PHRASES, TEXT, Layer, Shape, Side, hangs_on
from annotator.corpus.pair import Pair
from annotator.engines.building import fingerprint
from annotator.engines.core.memory import LiveMemory, add_sums
from annotator.engines.suite import Suite
from annotator.engines.translation.engine import other_side, translate_phrases
from annotator.project.editor.tally import text_edits
from annotator.project.editor.view import with_suggestions
from annotator.project.project import Project
from annotator.project.reports.measures import precision_recall, translation_measures
from annotator.project.resources.word_lists import REFINED
from annotator.project.settings import check_settings
from annotator.store.query import Query


@dataclass
class Work:
    """`edits` has, for each pair in the order confirmed, the text edits that it needed without the proofreader and
    with it.
    """

    edits: list[tuple[int, int]] = field(default_factory=list)
    acceptance: dict[str, tuple[int, int]] = field(default_factory=dict)  # layer -> proposals, and those accepted
    seconds: dict[str, tuple[int, float]] = field(default_factory=dict)  # annotator -> pairs, and seconds a pair


def work_done(project: Project) -> Work:
    tallies: dict[int, dict[str, list[int]]] = {}
    times: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for number, action, annotator, seconds, proposed in project.store.log.standing_work():
        times[annotator][number] += seconds
        if action == "confirm" and proposed:
            tallies[number] = json.loads(proposed) | tallies.get(number, {})
    work = Work([(tally[TEXT][0], tally[TEXT][1]) for tally in tallies.values() if TEXT in tally])
    for layer in Layer:
        if counts := [tally[layer] for tally in tallies.values() if layer in tally]:
            work.acceptance[layer.value] = (
                sum(shown for shown, _changed in counts),
                sum(shown - changed for shown, changed in counts),
            )
    for number in project.store.select(Query(shown="merged")):  # time spent in packets is not in this log
        for annotator, opinion in project.store.pairs.get(number).review.opinions.items():
            times[annotator][number] = max(times[annotator][number], opinion.seconds)
    timed = {annotator: list(filter(None, spent.values())) for annotator, spent in times.items()}
    work.seconds = {annotator: (len(spent), sum(spent) / len(spent)) for annotator, spent in timed.items() if spent}
    return work


def _letters(suite: Suite, pair: Pair, side: Side) -> str:
    return "".join(suite.draft(pair).characters(side))


def _trials(suite: Suite, pair: Pair) -> Iterator[tuple[str, Any, Any]]:
    """For each thing that a person confirmed: what is proposed without it, and what is right."""
    bare = Pair(pair.texts, accent=pair.accent, tlpa=pair.tlpa)
    for layer in (layer for layer in Layer if layer in pair.confirmed and layer is not Layer.SECOND_SANDHI):
        draft = suite.draft(
            replace(bare, decisions={each: pair.decided(each) for each in hangs_on(layer) if each in pair.decisions})
        )
        if layer.shape is Shape.BOUNDARY:
            yield layer, draft.spans(layer), pair.spans(layer)
        elif layer is Layer.LINKS:
            yield layer, list(map(tuple, draft.field(layer))), list(map(tuple, suite.draft(pair).field(layer)))
        else:
            yield layer, draft.values(layer).items(), pair.decided(layer).items()
    if TEXT in pair.confirmed:
        before = replace(bare, texts={**pair.texts, **pair.original})
        if before.text(Side.TAIWANESE):
            yield (
                "proofreading",
                text_edits(with_suggestions(before, suite.proofreader.suggest(before))[0], pair),
                text_edits(before, pair),
            )
        for source in PHRASES if all(map(pair.units, PHRASES)) else ():
            found = "".join(translate_phrases(suite.draft(replace(bare, texts={source: pair.text(source)})), source))
            yield f"to_{other_side(source)}", found.replace(" ", ""), _letters(suite, pair, other_side(source))
    right = _letters(suite, pair, Side.HAKKA) if TEXT in pair.confirmed else ""
    if pair.units(Side.MANDARIN) and (
        right := right
        or "".join(suite.draft(pair).field(Layer.HAKKA_MAPPING) if Layer.HAKKA_MAPPING in pair.confirmed else "")
    ):
        yield (
            "to_hakka",
            "".join(
                suite.draft(replace(bare, texts={Side.MANDARIN: pair.text(Side.MANDARIN)})).field(Layer.HAKKA_MAPPING)
            ),
            right,
        )


def _measured(task: str, results: list[tuple[Any, Any]]) -> dict[str, float]:
    if task == "proofreading":  # the thesis's formula 6.1
        left, needed = (sum(result[side] for result in results) for side in (0, 1))
        return {"edits_left": left, "edits_without": needed}
    if task.startswith("to_"):
        measures = translation_measures(results)
    else:
        measures = precision_recall(results)
        measures = measures if Layer(task).shape in (Shape.BOUNDARY, Shape.LINK) else {"accuracy": measures["recall"]}
    return {name: round(100 * value, 2) for name, value in measures.items()}


def score(
    project: Project, methods: Mapping[str, str] | None = None, progress: Progress = no_progress
) -> dict[str, Any]:
    """Go through the confirmed pairs in order, scoring each before learning from it.

    Pairs from the resources only teach.
    """
    check_settings(methods or {})
    memory = LiveMemory()
    suite = project.suite_with({**project.store.log.settings(), REFINED: "", **(methods or {})}, memory)
    trained_on, numbers = (
        set(suite.knowledge.lexicon.models.table("trained-on")),
        project.store.pairs.confirmed_in_order(),
    )
    results: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
    known = 0
    for done, number in enumerate(numbers):
        progress(done / len(numbers), _("Scoring"))
        pair = project.store.pairs.get(number)
        if any(fingerprint(text) in trained_on for side in (Side.TAIWANESE, Side.HAKKA) if (text := pair.text(side))):
            known += 1
        else:
            for task, found, right in _trials(suite, pair):
                results[str(task)].append((found, right))
        add_sums(memory.sums, suite.lessons(pair))
    return {
        "in_resources": known,
        "scores": {task: {"pairs": len(each), **_measured(task, each)} for task, each in results.items()},
    }
