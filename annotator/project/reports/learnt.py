"""What a project has learnt: its corrections, its dictionaries, and where its confirmed pairs disagree."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from annotator.base.errors import Progress, no_progress
from annotator.base.i18n import _
from annotator.corpus.diff import UnitMap, hunks
from annotator.corpus.layers import TEXT, WORDS, Layer, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.habits import CORRECTIONS
from annotator.engines.core.interface import Draft
from annotator.engines.hakka.engine import DICTIONARY
from annotator.engines.links.dictionary import PhraseEntry, phrase_entries
from annotator.engines.translation.engine import PHRASE_TOPICS
from annotator.project.batch.whole_corpus import each_pair
from annotator.project.handiwork import handiwork
from annotator.project.project import Project
from annotator.store.log import ADDED, PAIR, added_range
from annotator.store.pairs import load, teaches
from annotator.store.query import Query


class Learnt(NamedTuple):
    layer: str
    subject: str
    proposed: str
    chosen: str
    times: int
    active: bool

    @property
    def query(self) -> Query:
        """Finds the confirmed pairs behind it."""
        text = self.subject.partition("#")[0].partition(" (")[0].replace("|", "")
        return Query(text, "original" if self.layer in list(Side) else "any", "confirmed")


def corrections(project: Project) -> list[Learnt]:
    """The commonest first; among equals, those to the text before those to its layers."""
    off = project.suite().knowledge.switched_off
    found = []
    for context, chosen, times in project.store.memory.listing(CORRECTIONS):
        layer, subject, proposed = json.loads(context)
        found.append(Learnt(layer, subject, proposed, chosen, times, (layer, subject, chosen) not in off))
    return sorted(found, key=lambda each: (-each.times, each.layer not in list(Side), each[:4]))


def switch(project: Project, learnt: Learnt, active: bool) -> None:
    listed = [
        row for row in json.loads(project.store.log.settings().get("switched_off", "[]")) if row != list(learnt[:4])
    ]
    project.change_settings(
        {"switched_off": json.dumps(listed + ([learnt[:4]] if not active else []), ensure_ascii=False)}
    )


def phrase_dictionary(project: Project, side: Side) -> list[PhraseEntry]:
    project.store.db.refresh()
    return phrase_entries(project.store.memory.listing(PHRASE_TOPICS[side]))


def hakka_dictionary(project: Project) -> list[tuple[str, str, str, str, str, int]]:
    """The word pairs that people confirmed: accent, Mandarin, Hakka, reading, tag and count."""
    project.store.db.refresh()
    rows = (
        (context.split("\t", 1), outcome.rsplit("\t", 2), times)
        for context, outcome, times in project.store.memory.listing(DICTIONARY)
    )
    return sorted(((a[0], a[1], b[0], b[1], b[2], times) for a, b, times in rows), key=lambda row: (-row[5], row))


def rebuild(project: Project, progress: Progress = no_progress) -> None:
    """Forget everything, and learn it again by going through the log."""
    store, settings, hidden = project.store, dict[str, str](), set[int]()
    suite, states, last = project.suite_with({}, store.memory), dict[int, str](), store.log.last_change()

    def relearn(number: int) -> None:
        store.memory.forget(number)
        if number not in hidden and teaches(pair := load(states.get(number) or store.pairs.imported_record(number))):
            store.memory.remember(number, suite.lessons(pair, handiwork(store, number)))

    with store.db.transaction():
        store.memory.clear()
        for entry in store.log.entries():
            progress(entry.id / last, _("Learning from confirmed pairs"))
            if entry.kind == PAIR:
                states[entry.subject] = entry.value or "{}"
                relearn(entry.subject)
            elif entry.kind == ADDED:
                numbers = added_range(entry.subject)
                hidden = hidden - set(numbers) if entry.value else hidden | set(numbers)
                for number in numbers:
                    relearn(number)
            else:
                settings = {
                    name: value
                    for name, value in (settings | {entry.subject: entry.value}).items()
                    if value is not None
                }
                suite = project.suite_with(settings, store.memory)


class Contradiction(NamedTuple):
    layer: str
    subject: str
    ways: dict[str, list[int]]  # each way of doing it, with the pairs that do so


def _statements(project: Project, number: int) -> list[tuple[str, str, str]]:
    """What a pair's confirmed layers say of its words: layer, subject and value."""
    pair = project.store.pairs.get(number)
    draft, found = project.suite().draft(pair), []
    for side, layer in WORDS.items():
        if layer in pair.confirmed:
            words = draft.words(side)
            runs = (words[at : at + size] for size in (1, 2, 3) for at in range(len(words) - size + 1))
            found += [
                (layer.value, text, " | ".join(run))
                for run in runs
                if 1 < len(text := "".join(run)) <= 5 and text.isalpha()
            ]
    for layer in (Layer.HANJI, Layer.READINGS, Layer.POS, Layer.MANDARIN_POS, Layer.SANDHI, Layer.HAKKA_MAPPING):
        if layer in pair.confirmed:
            found += ((layer.value, subject, value) for subject, value in _word_values(draft, layer))
    return [*found, *_text_statements(project, pair)] if TEXT in pair.confirmed else found


def _word_values(draft: Draft, layer: Layer) -> Iterator[tuple[str, str]]:
    words, values = draft.words(layer.side), draft.values(layer)
    for number, span in enumerate(draft.spans(WORDS[layer.side])):
        value = values.get(span) or " ".join(values.get((at,), "") for at in range(*span)).strip()
        # Tags, marks and the readings of single characters rightly differ with their neighbours.
        alone = layer is Layer.HAKKA_MAPPING or (layer in (Layer.HANJI, Layer.READINGS) and span[1] - span[0] > 1)
        word = (
            "-".join(draft.values(Layer.READINGS).get((at,), "") for at in range(*span))
            if layer is Layer.HANJI
            else words[number]
        )
        if value and words[number].isalpha():
            before, after = "".join(words[max(0, number - 1) : number]), "".join(words[number + 1 : number + 2])
            yield word if alone else f"{before}〔{word}〕{after}", value


def _text_statements(project: Project, pair: Pair) -> Iterator[tuple[str, str, str]]:
    side, before = Side.TAIWANESE, Pair({Side.TAIWANESE: pair.original_text(Side.TAIWANESE)}, tlpa=pair.tlpa)
    moved = UnitMap(hunks(before.units(side), pair.units(side)), len(before.units(side)))
    for span in project.suite().draft(before).spans(WORDS[side]):
        if after := moved.remains(*span):
            yield TEXT, before.typed(side, span), pair.typed(side, after)


def contradictions(project: Project, progress: Progress = no_progress) -> list[Contradiction]:
    said: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(dict)
    for batch in each_pair(
        project, project.store.pairs.confirmed_in_order(), _statements, _("Comparing confirmed pairs"), progress
    ):
        for number, statements in batch:
            for layer, subject, value in dict.fromkeys(statements):
                said[layer, subject].setdefault(value, []).append(number)
    found = [
        Contradiction(*key, dict(sorted(ways.items(), key=lambda way: -len(way[1]))))
        for key, ways in said.items()
        if len(ways) > 1
    ]
    return sorted(found, key=lambda each: -sum(map(len, each.ways.values())))
