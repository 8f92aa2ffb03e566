"""Putting a backup, or what could be salvaged, in a project's place. What was there is always kept."""

import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from annotator.base.errors import AnnotatorError, Damaged, Progress, no_progress
from annotator.base.i18n import _
from annotator.base.paths import replacing
from annotator.store.connection import needs_migration
from annotator.store.files import SIDE_FILES, connect, explained, journal_for, side_file
from annotator.store.safety import backups
from annotator.store.safety.checking import is_sound
from annotator.store.safety.salvage import Salvaged, salvage
from annotator.store.store import Store


def _set_aside(path: Path) -> Path:
    """Copy a damaged project among its backups, byte for byte, with the work in its side files folded in."""
    kept = backups.new_name(path, "project.damaged")
    for suffix in ("", "-wal", "-journal"):
        if side_file(path, suffix).exists():
            shutil.copyfile(side_file(path, suffix), side_file(kept, suffix))
    with suppress(sqlite3.Error), closing(connect(kept, writable=True)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return kept


def _drop_side_files(path: Path) -> None:
    """SQLite would replay them over the file that is about to take this one's place."""
    for suffix in SIDE_FILES:
        side_file(path, suffix).unlink(missing_ok=True)


def restore(path: Path, backup: Path, progress: Progress = no_progress) -> None:
    if backup.is_file() and not is_sound(backup, progress):
        raise AnnotatorError(
            _("{file} is damaged or is no backup, so nothing was restored. Choose another.").format(file=backup.name)
        )
    needs_migration(backup.absolute())
    with explained(path):
        if path.exists():
            with suppress(Damaged):
                backups.back_up(path, "restore", progress)
                backups.copy(backup, path, journal_for(path))
                return
            _set_aside(path)
        with replacing(path) as scratch:
            backups.copy(backup, scratch, journal_for(path))
            _drop_side_files(path)


def recover(path: Path, progress: Progress = no_progress) -> Salvaged:
    """Replace a damaged project by its newest sound backup and all that can still be read of its log."""
    if not path.is_file():
        raise AnnotatorError(_("There is no project {file}").format(file=path))
    if is_sound(path, progress):
        raise AnnotatorError(_("{file} is sound, so there is nothing to recover.").format(file=path.name))
    with replacing(path) as scratch:
        found = salvage(_set_aside(path), backups.backups(path), scratch, progress)
        with closing(Store.visit(scratch)) as store:
            if not store.pairs.last_number():
                raise AnnotatorError(
                    _("Nothing could be read from {file}, and it has no sound backup.").format(file=path.name)
                )
        _drop_side_files(path)
    return found
