"""Which pairs to list, and in what order."""

import json
import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import regex

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import N_, _
from annotator.corpus.layers import Side
from annotator.corpus.pair import Status
from annotator.store.connection import Connection
from annotator.store.index import label, sought
from annotator.store.order import in_file_order, inserted
from annotator.store.pairs import CURRENT, LAYER_BITS, VISIBLE, Marks

FIELDS = {
    "any": N_("Anywhere"),
    "mandarin": N_("Mandarin"),
    "taiwanese": N_("Taiwanese"),
    "hakka": N_("Hakka"),
    "reading": N_("Reading"),
    "tag": N_("Tag"),
    "mark": N_("Sandhi mark"),
    "note": N_("Note"),
    "original": N_("Text before correction"),
    "regex": N_("Regular expression"),
}
ORDERS = {"file": N_("File order"), "doubtful": N_("Most doubtful first"), "useful": N_("Most useful first")}
SHOWN = {
    "all": N_("All pairs"),
    "open": N_("Not yet confirmed"),
    Status.PROPOSED.value: N_("Untouched"),
    Status.EDITED.value: N_("Edited"),
    Status.BULK.value: N_("Accepted in bulk"),
    Status.CONFIRMED.value: N_("Confirmed"),
    "flagged": N_("Flagged"),
    "noted": N_("With a note"),
    "problem": N_("With a problem"),
    "disputed": N_("Disputed"),
    "merged": N_("Merged from a packet"),
    "overlap": N_("Done by several annotators"),
    "given-up": N_("Given up"),
}
_MARKS = {
    "merged": Marks.MERGED,
    "flagged": Marks.FLAGGED,
    "noted": Marks.NOTED,
    "disputed": Marks.DISPUTED,
    "overlap": Marks.OVERLAP,
    "given-up": Marks.GIVEN_UP,
}
_CONDITIONS = (
    {"all": "1", "open": "status IN ('proposed', 'edited')", "problem": "problems"}
    | {status.value: f"status = '{status}'" for status in Status}
    | {name: f"marks & {mark.value}" for name, mark in _MARKS.items()}
)
_COLUMNS = {
    "any": "mandarin taiwanese hakka readings notes",
    "taiwanese": "taiwanese readings",
    "reading": "taiwanese readings",
    "tag": "labels",
    "mark": "labels",
    "note": "notes",
}
_SORTS = {"doubtful": "doubt DESC", "useful": "usefulness DESC, doubt DESC"}
PATTERN_SECONDS = 1.0  # on one text


@dataclass(frozen=True)
class Query:
    text: str = ""
    field: str = "any"
    shown: str = "all"
    layer: str = ""  # only pairs on which this layer is not yet confirmed
    annotator: str = ""
    source: str = ""
    order: str = "file"
    numbers: tuple[int, ...] = ()  # only these
    checked: bool = False  # only pairs on which a person has confirmed something


def compiled(pattern: str) -> regex.Pattern[str]:
    try:
        return regex.compile(pattern)
    except (regex.error, RecursionError, OverflowError) as error:
        raise AnnotatorError(
            _("“{pattern}” is not a regular expression: {cause}").format(pattern=pattern, cause=error)
        ) from error


def too_slow(pattern: str) -> AnnotatorError:
    return AnnotatorError(_("The regular expression “{pattern}” takes too long").format(pattern=pattern))


def _phrase(columns: str, tokens: Sequence[str]) -> str:
    """Tokens hold only letters and digits, so nothing that a user types is FTS5 syntax."""
    words = " + ".join(f'"{token}"' + ("*" if token[0].isalpha() and token.endswith("0") else "") for token in tokens)
    return f"{{{columns}}} : ({words})"


def _match(query: Query) -> str:
    if query.field == "regex":  # characters that every match must hold narrow the search through the index
        plain = re.sub(r"\\.|\[\^?\]?(?:\\.|[^\]])*\]|.[?*{]", " ", query.text)
        runs = [] if re.search(r"[|(]|\[[^\]]*\[", query.text) else re.findall("[\u4e00-\u9fff]+", plain)
        return " AND ".join(_phrase(_COLUMNS["any"], sought(run)) for run in runs)
    tokens = sought(query.text)
    if query.field in ("tag", "mark"):
        tokens = list(map(label, query.text.split() if query.field == "tag" else "".join(query.text.split())))
    return _phrase(_COLUMNS.get(query.field, query.field), tokens or ["0y"]) if query.text.strip() else ""


def select(db: Connection, query: Query, limit: int = -1) -> Sequence[int]:
    """The numbers of the pairs that match, eight bytes each."""
    if query.order != "file" or not (positions := inserted(db)):
        return _by_number(db, query, limit)
    enough = limit + len(positions) if limit >= 0 else -1
    numbers = _by_number(db, query, enough)
    if len(numbers) == enough:  # inserted pairs have high numbers, and may belong among the first
        last, wanted = numbers[-1], set(query.numbers or positions)
        if late := tuple(
            each for each, (anchor, _rank) in positions.items() if anchor <= last < each and each in wanted
        ):
            numbers.extend(_by_number(db, replace(query, numbers=late), -1))
    return in_file_order(numbers, positions)[: limit if limit >= 0 else None]


def _by_number(db: Connection, query: Query, limit: int) -> "array[int]":
    """Inserted pairs come where their numbers put them."""
    for value, known in (
        (query.field, FIELDS),
        (query.shown, SHOWN),
        (query.order, ORDERS),
        (query.layer or "text", LAYER_BITS),
    ):
        if value not in known:
            raise AnnotatorError(_("“{value}” is not one of {known}").format(value=value, known=", ".join(known)))
    conditions, values = [VISIBLE, _CONDITIONS[query.shown]], list[Any]()
    if query.checked:
        conditions.append("confirmed")
    tables, key = "pairs", "id"
    if match := _match(query):
        tables, key = "search CROSS JOIN pairs ON pairs.id = search.rowid", "search.rowid"
    elif query.shown not in ("all", "open", Status.PROPOSED) and not query.numbers:  # few pairs, as a rule
        tables = "pairs INDEXED BY pairs_set_apart"
        conditions.append("(marks OR problems OR status != 'proposed')")
    wanted = {
        "search MATCH ?": match,
        "annotator = ?": query.annotator,
        "+source IN (SELECT id FROM sources WHERE name = ?)": query.source,
        "id IN (SELECT value FROM json_each(?))": query.numbers and json.dumps(query.numbers),
        f"{key} >= ?": min(query.numbers, default=0),  # spares the search all that comes before
        "NOT confirmed & ?": LAYER_BITS.get(query.layer),
    }
    for condition, given in wanted.items():
        if given:
            conditions.append(condition)
            values.append(given)
    order = f"status IN ('confirmed', 'bulk'), {_SORTS[query.order]}, id" if query.order in _SORTS else key
    rest = f"FROM {tables} WHERE {' AND '.join(conditions)} ORDER BY {order}"
    numbers = array("q")
    if query.field != "regex" or not query.text:
        cursor = db.run(f"SELECT id {rest} LIMIT ?", *values, limit)
        while rows := cursor.fetchmany(5000):
            numbers.extend([row[0] for row in rows])
        return numbers
    pattern = compiled(query.text)
    for number, record in db.run(f"SELECT id, {CURRENT} {rest}", *values):
        fields = json.loads(record)
        try:
            if any(pattern.search(fields[side], timeout=PATTERN_SECONDS) for side in Side if side in fields):
                numbers.append(number)
        except TimeoutError:
            raise too_slow(query.text) from None
        if len(numbers) == limit:
            break
    return numbers
