"""Compare the papers' methods with the defaults, untaught, and check that confidence is calibrated.

    python benchmarks/methods.py FOLDER

FOLDER has test sets in the pair format: moe, pos, sandhi, links, hakka, langgeh and corrections (.jsonl).
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from common import records, scratch_project

from annotator.corpus.layers import Layer, Shape, Side, hangs_on
from annotator.corpus.pair import Pair
from annotator.corpus.record import from_record
from annotator.engines.suite import METHODS
from annotator.project.editor.view import with_suggestions
from annotator.project.project import Project
from annotator.project.reports.measures import precision_recall, translation_measures

SETS = {
    Layer.TAIWANESE_WORDS: "moe",
    Layer.READINGS: "moe",
    Layer.HANJI: "moe",
    Layer.POS: "pos",
    Layer.SANDHI: "sandhi",
    Layer.LINKS: "links",
    Layer.MANDARIN_PHRASES: "langgeh",
}


def judged(project: Project, layer: Layer, pair: Pair) -> tuple[list[tuple[float, bool]], set[object], set[object]]:
    """Each proposal's confidence and whether it is right; and what was found and what is right, as sets."""
    texts = {layer.side: pair.text(Side.ROMANIZATION if layer is Layer.HANJI else layer.side)}
    draft = project.suite().draft(
        Pair(
            pair.texts if layer is Layer.LINKS else texts,
            decisions={each: pair.decided(each) for each in hangs_on(layer)},
        )
    )

    def kind(value: str) -> str:  # the sets tell four kinds of mark apart, and are not consistent about neutral tones
        return value.lstrip("-") if layer is not Layer.SANDHI or value in "#%@" else "t"

    right = pair.decided(layer)
    if layer is Layer.HANJI:  # a romanisation has its own punctuation, so go by syllable
        right = dict(zip(sorted(draft[layer]), (right[key] for key in sorted(right)), strict=False))
    verdicts = [(each.confidence, kind(each.value) == kind(right.get(key, "?"))) for key, each in draft[layer].items()]
    if layer.shape is Shape.BOUNDARY:
        return verdicts, set(draft.spans(layer)), set(pair.spans(layer))
    return verdicts, *({(key, kind(value)) for key, value in values.items()} for values in (draft.values(layer), right))


def calibration(verdicts: list[tuple[float, bool]]) -> str:
    sure = [right for confidence, right in verdicts if round(100 * confidence) >= 95]
    return (
        f"{len(sure) / len(verdicts):.0%} shown at 95% or more, of which {fmean(sure):.1%} right"
        if sure
        else "none shown at 95% or more"
    )


def corrections(project: Project, path: Path) -> Iterator[tuple[float, bool]]:
    for record in records(path):
        pair = from_record(record)
        before = replace(pair, texts={**pair.texts, **pair.original}, original={})
        for each in project.suite().proofreader.suggest(before):
            fixed = with_suggestions(before, [each])[0]
            yield (
                each.confidence,
                each.new.replace("-", "") in pair.text(each.side).replace("-", "").replace(" ", "") and fixed != before,
            )
        project.confirm(record)


def main(folder: Path) -> None:
    with scratch_project() as project:
        for layer, name in SETS.items():
            for method in METHODS.get(layer, ["default"]):
                project.change_settings({layer: method} if layer in METHODS else {})
                results = [judged(project, layer, from_record(record)) for record in records(folder / f"{name}.jsonl")]
                note = calibration([verdict for result in results for verdict in result[0]]) * (method == "default")
                print(
                    f"{layer}\t{method}\t{100 * precision_recall([result[1:] for result in results])['f']:.1f}\t{note}",
                    flush=True,
                )
            project.change_settings({layer: "default"} if layer in METHODS else {})
        for setting, name, target in ((Layer.HAKKA_MAPPING, "hakka", "hakka"), ("translation", "moe", "taiwanese")):
            for method in METHODS[setting]:
                project.change_settings({setting: method})
                pairs = records(folder / f"{name}.jsonl")
                figures = translation_measures(
                    [
                        (
                            project.propose({"mandarin": each["mandarin"]}, [target])[target].replace(" ", ""),
                            each[target],
                        )
                        for each in pairs
                    ]
                )
                print(
                    setting,
                    method,
                    f"BLEU {100 * figures['bleu']:.1f}",
                    f"similarity {100 * figures['similarity']:.1f}",
                    sep="\t",
                    flush=True,
                )
            project.change_settings({setting: "default"})
        print("proofreading", calibration(list(corrections(project, folder / "corrections.jsonl"))), sep="\t")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
