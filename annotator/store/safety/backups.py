"""Rolling copies of a project, in a folder beside it, made through SQLite's backup API."""

import sqlite3
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path

from annotator.base.errors import Progress, no_progress
from annotator.base.paths import replacing
from annotator.store.files import WAIT_SECONDS, connect, explained
from annotator.store.safety.checking import check

# Of the routine ones. Those made before an upgrade or a restore are never removed.
KEPT_LATEST, KEPT_DAYS, KEPT_WEEKS = 5, 7, 8
_TIME = "%Y-%m-%d %H.%M.%S.%f"
_ABANDONED_SECONDS = 86_400


def folder(project: Path) -> Path:
    return project.with_name(project.name + ".backups")


def backups(project: Path) -> list[Path]:
    """Newest first."""
    return sorted(folder(project).glob("*.sqlite"), reverse=True)


def new_name(project: Path, what: str) -> Path:
    folder(project).mkdir(exist_ok=True)
    return folder(project) / f"{datetime.now():{_TIME}} {what}"


def copy(source: Path, target: Path, journal: str) -> None:
    with closing(connect(source, writable=False)) as old, closing(sqlite3.connect(target, WAIT_SECONDS)) as new:
        old.backup(new)
        new.execute(f"PRAGMA journal_mode = {journal}")


def worth_keeping(times: Sequence[datetime]) -> set[datetime]:
    """The latest few, and the last of each of the latest days and weeks on which there was work."""
    ordered = sorted(times)
    daily = {each.date(): each for each in ordered}
    weekly = {each.isocalendar()[:2]: each for each in ordered}
    return {*ordered[-KEPT_LATEST:], *list(daily.values())[-KEPT_DAYS:], *list(weekly.values())[-KEPT_WEEKS:]}


def _rotate(project: Path, newest: Path) -> None:
    made = {}
    for path in backups(project):
        with suppress(ValueError):  # not a routine one
            made[datetime.strptime(path.name, f"{_TIME} routine.sqlite")] = path
    kept = worth_keeping(list(made))
    old = [path for when, path in made.items() if when not in kept and path != newest]
    with suppress(OSError):  # one that is open elsewhere goes next time
        unfinished = folder(project).glob(".*.part*")
        old += [path for path in unfinished if time.time() - path.stat().st_mtime > _ABANDONED_SECONDS]
        for path in old:
            path.unlink()


def back_up(project: Path, why: str = "routine", progress: Progress = no_progress) -> Path:
    """A copy counts only once it is found sound. If it is not, Damaged is raised and no older one is removed."""
    target = new_name(project, f"{why}.sqlite")
    with explained(project), replacing(target) as scratch:
        copy(project, scratch, "DELETE")  # one file, which can be copied about on its own
        with closing(connect(scratch, writable=False)) as connection:
            check(connection, project, progress)
    _rotate(project, target)
    return target
