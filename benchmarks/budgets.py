"""Measure the speed and memory budgets.

    python benchmarks/budgets.py PAIRS.jsonl --size 100000 [--confirmed 50000] [--build RESOURCE_FOLDER]

PAIRS holds Mandarin-Taiwanese sentences that the models were not trained on. They are joined at random into pairs
of about twenty syllables.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import psutil
from common import machine_speed, milliseconds, p95, records

from annotator.base.processes import collect_seldom
from annotator.project.editor.session import EditorSession
from annotator.project.editor.view import DEFAULT_GROUPS
from annotator.project.exchange.importing import import_files
from annotator.project.project import Project
from annotator.project.worker import spare_time
from annotator.script.units import count_syllables
from annotator.store.query import Query

QUERIES = {
    "common character": Query("的"),
    "word": Query("學校"),
    "absent word": Query("鱻鱻"),
    "toneless reading": Query("tsiah png", "reading"),
    "regular expression": Query("真.{2}。", "regex"),
    "filter with few matches": Query(shown="flagged"),
    "most doubtful first": Query(order="doubtful"),
}


def report(what: str, value: float, unit: str, budget: float, at_least: bool = False) -> None:
    held = value >= budget if at_least else value <= budget
    print(f"{what:<42}{value:>10,.1f} {unit:<8} budget {budget:,g}{'' if held else '  MISSED'}", flush=True)


def twenty_syllables(path: Path) -> Iterator[dict[str, str]]:
    sentences, chance = records(path), random.Random(0)
    sized = [(count_syllables(each["taiwanese"]), each) for each in sentences]
    while True:
        (first, one), (second, two) = chance.sample(sized, 2)
        if 18 <= first + second <= 22:
            yield {
                name: one[name] + " " * (name == "romanization") + two[name]
                for name in ("mandarin", "taiwanese", "romanization")
                if name in one
            }


def measure_store(project: Project, pairs: Iterator[dict[str, str]], size: int) -> None:
    with (source := project.path.with_name("pairs.jsonl")).open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(pair, ensure_ascii=False) + "\n" for pair in islice(pairs, size))
    before, start = psutil.Process().memory_info().rss, time.perf_counter()
    import_files(project, [source])
    report("import", size / (time.perf_counter() - start), "pairs/s", 5000, at_least=True)
    report("memory that the import added", (psutil.Process().memory_info().rss - before) / 1e6, "MB", 100)
    source.unlink()
    for name, query in QUERIES.items():
        spent = min(milliseconds(lambda each: project.store.select(each, 200), [query] * 2))
        report(f"first page: {name}", spent, "ms", 100 if size <= 100_000 else 300)


def measure_engines(project: Project, pairs: Iterator[dict[str, str]], confirmed: int) -> None:
    editor = EditorSession(project)
    editor.view(1, DEFAULT_GROUPS)
    for want, budget in (("taiwanese_words", 3), ("readings", 3), ("sandhi", 5)):
        texts = [{"taiwanese": pair["taiwanese"]} for pair in islice(pairs, 300)]
        report(
            f"{want} alone, p95",
            p95(milliseconds(lambda pair, want=want: project.propose(pair, [want]), texts)),
            "ms",
            budget,
        )
    for pair in islice(pairs, confirmed):
        project.confirm(pair | {"original": {"taiwanese": pair["taiwanese"].replace("佇", "在").replace("毋", "不")}})
    if confirmed:
        report(
            f"confirm text after {confirmed:,} confirmed, p95",
            p95(milliseconds(project.confirm, islice(pairs, 200))),
            "ms",
            20,
        )
    shown, stored = [], []
    for number in range(2, 202):
        shown += milliseconds(lambda each: editor.view(each, DEFAULT_GROUPS), [number])
        stored += milliseconds(lambda each: editor.confirm_shown(each, DEFAULT_GROUPS), [number])
    report("all layers proposed, p95", p95(shown), "ms", 30)
    report("confirm all layers at once, p95", p95(stored), "ms", 20)
    stored = []
    for number in range(202, 302):  # as in the window, which prepares while a person reads
        editor.view(number, DEFAULT_GROUPS)
        editor.expect(DEFAULT_GROUPS, number + 1)
        list(spare_time(editor))
        stored += milliseconds(lambda each: editor.confirm_shown(each, DEFAULT_GROUPS), [number])
    report("confirm all layers after a pause, p95", p95(stored), "ms", 20)


def measure_window(path: Path) -> None:
    command = [sys.executable, Path(__file__).with_name("window.py"), path, str(time.time())]
    figures = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    report("start to a window that shows pairs", figures["listed"], "s", 1.5)
    report("proposals follow after", figures["proposed"] - figures["listed"], "s", 3)
    report("Enter to the next pair painted, p95", p95(figures["enter"]), "ms", 50)
    report("longest stall of the UI thread", figures["stall"], "ms", 100)
    report("memory of the window and its worker", figures["memory"], "MB", 700)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pairs", type=Path)
    parser.add_argument("--size", type=int, default=10_000)
    parser.add_argument("--confirmed", type=int, default=0, help="confirm this many corrected texts first")
    parser.add_argument("--build", type=Path, help="also time building the resources in this folder")
    options = parser.parse_args()
    collect_seldom()  # as the program does
    print(machine_speed())
    with tempfile.TemporaryDirectory() as folder:
        if options.build:
            start, command = (
                time.perf_counter(),
                [sys.executable, "-m", "annotator", "resources", "install", "--from", options.build],
            )
            subprocess.run(
                command, env=os.environ | {"ANNOTATOR_HOME": f"{folder}/home"}, check=True, capture_output=True
            )
            report("building all resources", time.perf_counter() - start, "s", 300)
        with Project(path := Path(folder) / "a.annotator", create=True) as project:
            measure_store(project, pairs := twenty_syllables(options.pairs), options.size)
            measure_engines(project, pairs, options.confirmed)
        measure_window(path)
    print(machine_speed())


if __name__ == "__main__":
    main()
