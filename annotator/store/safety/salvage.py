"""Building a sound project from what can be read of a damaged one's log, with a backup to fill the gaps."""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from types import NoneType
from typing import Any, NamedTuple

from annotator.base.errors import AnnotatorError, Progress
from annotator.base.i18n import _
from annotator.corpus.layers import Side
from annotator.corpus.pair import Pair, Review
from annotator.store.connection import Connection
from annotator.store.files import connect
from annotator.store.log import ADDED, PAIR, SETTING, added_range
from annotator.store.pairs import dump, load
from annotator.store.safety import carving
from annotator.store.safety.checking import is_sound
from annotator.store.store import Store

_TEXT, _NUMBER, _ID = (str, NoneType), (int, float), (int, NoneType)
_SHAPES: dict[str, tuple[Any, ...]] = {  # a loose row is known by the types of its values, after its id
    "changes": (int, str, (int, str), _ID, _TEXT, _TEXT),
    "steps": (str, str, str, _NUMBER, _ID),
    "sources": (str, str, str, str),
    "rejects": (int, int, str, str, _ID),
    "pairs": (int, int, _ID, int, str, str, int, int, int, _NUMBER, _NUMBER),
    "imported": (str,),
}


class Salvaged(NamedTuple):
    backup: Path | None
    changes: int  # read from the log, and in no backup
    lost: int  # entries and pairs that neither had; those at the very end of the log leave no trace


def _table_of(values: list[Any]) -> str:
    for table, shape in _SHAPES.items():
        if len(values) == len(shape) and all(map(isinstance, values, shape)):
            if table in ("imported", "changes") and any("\0" in each for each in values if isinstance(each, str)):
                return ""
            return "carried" if table == "imported" and values[0].startswith("[") else table
    return ""


def _take_rows(db: Connection, ruin: Path, progress: Progress) -> None:
    for count, (row, values) in enumerate(carving.rows(ruin)):
        if not count % 5000:
            progress(-1.0, _("Salvaging the log"))
        if values and values[0] is None and (table := _table_of(values[1:])):
            db.run(f"INSERT OR IGNORE INTO {table} VALUES (?{', ?' * (len(values) - 1)})", row, *values[1:])
    with suppress(sqlite3.Error), closing(connect(ruin, writable=False, visiting=True)) as old:
        for key, value in old.execute("SELECT key, value FROM meta").fetchall():
            db.set_meta(key, value)


def _continues(db: Connection, backup: Connection) -> bool:
    """Not so if an older backup was restored after this one was made, and the work went another way."""
    for table, column in (("changes", "value"), ("imported", "record")):
        for row, value in backup.run(f"SELECT id, {column} FROM {table}"):
            if db.value(f"SELECT {column} IS NOT ? FROM {table} WHERE id = ?", value, row):
                return False
    return True


def _fill_gaps(db: Connection, backups: Iterable[Path], progress: Progress) -> tuple[Path | None, int]:
    """The backup that was used, and the last entry of its log."""
    for path in backups:
        if is_sound(path, progress):
            with closing(Store.visit(path)) as backup:
                if _continues(db, backup.db):
                    for table in (*_SHAPES, "carried"):
                        cursor = backup.db.run(f"SELECT * FROM {table}")
                        marks = ", ".join("?" * len(cursor.description))
                        db.run_many(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", cursor)
                    db.run_many("INSERT OR REPLACE INTO meta VALUES (?, ?)", backup.db.run("SELECT * FROM meta"))
                    return path, backup.log.last_change()
    return None, 0


def _readable(record: str | None) -> Pair | None:
    try:
        return load(record) if record else None
    except (ValueError, AnnotatorError):
        return None


def _mend_log(db: Connection) -> int:
    """Close the log over its gaps, and give the number of entries that are missing."""
    states = db.run("SELECT id, value FROM changes WHERE kind = ?", PAIR)
    db.run_many("DELETE FROM changes WHERE id = ?", [(row,) for row, state in states if not _readable(state)])
    db.run("DELETE FROM carried WHERE entry NOT IN (SELECT id FROM changes)")
    missing = db.value("SELECT coalesce(max(id), 0) - count(*) FROM changes")
    missing += db.value("SELECT count(*) FROM steps WHERE id > (SELECT coalesce(max(step), 0) FROM changes)")
    db.run("INSERT OR IGNORE INTO steps SELECT step, 'edit', '?', '', 0, NULL FROM changes")
    db.run(
        """UPDATE changes SET previous = (SELECT max(id) FROM changes AS earlier
        WHERE earlier.kind = changes.kind AND earlier.subject = changes.subject AND earlier.id < changes.id)"""
    )
    return int(missing)


def _restore_pairs(store: Store, progress: Progress) -> int:
    """Put each pair in its last logged state, and give the number of those of which nothing is left."""
    db, lost = store.db, 0
    additions = db.rows("SELECT subject, value FROM changes WHERE kind = ? ORDER BY id", ADDED)
    ends = [added_range(subject)[-1] for subject, _shown in additions]
    ends += [db.value(f"SELECT coalesce(max(id), 0) FROM {table}") for table in ("imported", "pairs")]
    ends.append(db.value("SELECT coalesce(max(subject), 0) FROM changes WHERE kind = ?", PAIR))
    db.run("INSERT OR IGNORE INTO sources SELECT source, hex(randomblob(16)), '?', '', '' FROM pairs")
    unknown_source = store.pairs.new_source("?")
    for number in range(1, max(ends) + 1):
        if not number % 1000:
            progress(number / max(ends), _("Salvaging the log"))
        sql = "SELECT id, value FROM changes WHERE kind = ? AND subject = ? ORDER BY id DESC LIMIT 1"
        latest, state = next(iter(db.rows(sql, PAIR, number)), (None, None))
        imported = _readable(db.value("SELECT record FROM imported WHERE id = ?", number))
        if imported is None:
            lost += state is None
            texts = {side: text for side in Side if state and (text := load(state).original_text(side))}
            imported = Pair(texts) if state else Pair(review=Review(removed=True))
            db.run("INSERT OR REPLACE INTO imported VALUES (?, ?)", number, dump(imported))
        sql = "INSERT OR IGNORE INTO pairs (id, source, number, status, annotator, marks, confirmed)"
        db.run(f"{sql} VALUES (?, ?, ?, '', '', 0, 0)", number, unknown_source, number)
        store.pairs.point_to(number, latest, load(state) if state else imported)
    db.run("UPDATE pairs SET withdrawn = 0")
    for subject, shown in additions:
        store.pairs.withdraw(added_range(subject), not shown)
    db.run("DELETE FROM unlearnt WHERE pair IN (SELECT id FROM pairs WHERE NOT confirmed AND NOT marks)")
    return lost


def _restore_settings(db: Connection) -> None:
    for name, value in db.rows("SELECT subject, value FROM changes WHERE kind = ? ORDER BY id", SETTING):
        with suppress(json.JSONDecodeError):
            if value and value[0] == "[":
                json.loads(value)
            db.run("DELETE FROM settings WHERE key = ?", name)
            db.run("INSERT INTO settings SELECT ?, ? WHERE ? IS NOT NULL", name, value, value)


def salvage(ruin: Path, backups: Iterable[Path], target: Path, progress: Progress) -> Salvaged:
    """Write a new project at `target`. Undo starts afresh in it, and what was learnt is learnt again."""
    with closing(Store(target, create=True)) as store, store.db.transaction():
        db = store.db
        _take_rows(db, ruin, progress)
        backup, backed_up = _fill_gaps(db, backups, progress)
        lost = _mend_log(db) + _restore_pairs(store, progress)
        _restore_settings(db)
        return Salvaged(backup, db.value("SELECT count(*) FROM changes WHERE id > ?", backed_up), lost)
