"""A project's file as SQLite sees it: opening it, its side files and journal, and its errors in the user's words."""

import os
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from annotator.base import network
from annotator.base.errors import AnnotatorError, Damaged
from annotator.base.i18n import N_, _
from annotator.store.schema import APPLICATION_ID

WAIT_SECONDS = 30  # for another process's transaction
SIDE_FILES = ("-wal", "-shm", "-journal")
_CAUSES = {
    sqlite3.SQLITE_FULL: N_("The disk is full, so {file} was not changed. Free some space and try again."),
    sqlite3.SQLITE_READONLY: N_("{file} is read-only, so it was not changed. Copy it to a folder of your own."),
    sqlite3.SQLITE_BUSY: N_("Another program is writing to {file}. Try again when it has finished."),
    sqlite3.SQLITE_CANTOPEN: N_("{file} cannot be opened. Check that its folder exists and can be written to."),
    sqlite3.SQLITE_IOERR: N_("The disk failed or is full, so {file} was not changed."),
}


def damaged(path: Path) -> Damaged:
    return Damaged(_("{file} is damaged.").format(file=path.name), path)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise damaged(path) from error
        if cause := _CAUSES.get(code):
            raise AnnotatorError(_(cause).format(file=path.name)) from error
        raise
    except UnicodeEncodeError as error:
        raise AnnotatorError(_("The text holds half of a character (a lone surrogate)")) from error


def side_file(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def may_write(path: Path) -> bool:
    return os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)


def connect(path: Path, writable: bool, visiting: bool = False) -> sqlite3.Connection:
    """It never creates the file. A visit to one that nobody has open leaves no side files behind."""
    path, options = path.absolute(), "?mode=ro"
    if writable or (side_file(path, "-journal").exists() and may_write(path)):  # only a writer can roll that back
        options = "?mode=rw"
    elif (visiting or not os.access(path.parent, os.W_OK)) and not side_file(path, "-wal").exists():
        options += "&immutable=1"  # else SQLite reads a WAL database only where it can make side files
    address = path.as_uri().replace("file://", "file:////", 1) if path.drive.startswith("\\\\") else path.as_uri()
    return sqlite3.connect(address + options, WAIT_SECONDS, isolation_level=None, check_same_thread=False, uri=True)


def unlock_side_files(path: Path) -> None:
    """Reading a read-only project leaves read-only side files, which would keep it so for ever."""
    for suffix in SIDE_FILES:
        with suppress(OSError):
            if not (mode := side_file(path, suffix).stat().st_mode) & stat.S_IWUSR:
                side_file(path, suffix).chmod(mode | stat.S_IMODE(path.stat().st_mode))


def journal_for(path: Path) -> str:
    """WAL needs shared memory, which two computers do not have."""
    return "delete" if network.on_network(path.absolute().parent) else "wal"


def set_journal(path: Path) -> None:
    with closing(connect(path, writable=True)) as connection:
        if connection.execute("PRAGMA journal_mode").fetchone()[0] != journal_for(path):
            connection.execute("PRAGMA busy_timeout = 0")
            with suppress(sqlite3.OperationalError):  # someone has it open, so the next opening tries again
                connection.execute(f"PRAGMA journal_mode = {journal_for(path)}")


def belongs_to_a_project(path: Path) -> bool:
    """Whether a file is a project, a backup, or a side file of one.

    Never ask of one that this process has open: closing any other handle to it drops SQLite's locks.
    """
    if not path.is_file():
        return False
    owners = [path.with_name(path.name.removesuffix(each)) for each in SIDE_FILES if path.name.endswith(each)]
    with path.open("rb") as file:
        header = file.read(72)
    if header.startswith(b"SQLite format 3\0"):
        return int.from_bytes(header[68:]) == APPLICATION_ID
    too_damaged_to_tell = path.suffix == ".annotator" and b"\0" in header
    return too_damaged_to_tell or any(owner.is_file() for owner in owners)
