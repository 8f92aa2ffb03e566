"""Finding out whether a project file is sound."""

import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

from annotator.base.errors import Cancelled, Damaged, Progress, no_progress
from annotator.base.i18n import _
from annotator.store.files import connect, damaged, explained

# SQLite checks how its pages hang together, but not what the last page of a long value holds.
_LONG_VALUES = {
    "imported": "record",
    "changes": "coalesce(value, '') || coalesce(proposed, '')",
    "carried": "changes",
    "settings": "value",
    "proposals": "record",
}


def _is_sound(connection: sqlite3.Connection) -> bool:
    if connection.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
        return False
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    for table, value in _LONG_VALUES.items():
        sql = f"SELECT 1 FROM {table} WHERE instr(CAST({value} AS BLOB), x'00') LIMIT 1"  # JSON never holds a zero
        if table in tables and connection.execute(sql).fetchall():
            return False
    try:
        for (data,) in connection.execute("SELECT data FROM lessons"):
            zlib.decompress(data)
    except zlib.error:
        return False
    return True


def check(connection: sqlite3.Connection, path: Path, progress: Progress = no_progress) -> None:
    """Read the whole file, and raise Damaged if it is."""

    def stop() -> bool:
        try:
            progress(-1.0, _("Checking {file}").format(file=path.name))
        except Cancelled:
            return True
        return False

    connection.set_progress_handler(stop, 1_000_000)
    try:
        with explained(path):
            if not _is_sound(connection):
                raise damaged(path)
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_INTERRUPT:
            raise Cancelled from None
        raise damaged(path) from error
    finally:
        connection.set_progress_handler(None, 0)


def is_sound(path: Path, progress: Progress = no_progress) -> bool:
    try:
        with explained(path), closing(connect(path, writable=False)) as connection:
            check(connection, path, progress)
    except Damaged:
        return False
    return True
