"""Backing a project up, checking it, and restoring it."""

import time
from pathlib import Path

from annotator.base.errors import Progress, no_progress
from annotator.base.i18n import _
from annotator.store.connection import needs_migration
from annotator.store.files import may_write, side_file
from annotator.store.safety import backups as stored
from annotator.store.safety.backups import backups
from annotator.store.safety.checking import is_sound
from annotator.store.safety.restoring import recover as recover_file
from annotator.store.safety.restoring import restore

__all__ = ["back_up", "back_up_if_due", "backups", "is_sound", "made_at", "newest_sound", "recover", "restore"]
_EVERY_SECONDS = 3600


def back_up(path: Path, progress: Progress = no_progress) -> Path:
    needs_migration(path.absolute())
    return stored.back_up(path, progress=progress)


def back_up_if_due(path: Path, progress: Progress = no_progress) -> Path | None:
    """At most once an hour, and only if the project has changed since the last backup."""
    last = max((each.stat().st_mtime for each in backups(path)), default=0.0)
    parts = (path, side_file(path, "-wal"))
    changed = max(each.stat().st_mtime for each in parts if each.exists() and each.stat().st_size)
    due = changed > last and time.time() - last > _EVERY_SECONDS and may_write(path)
    return back_up(path, progress) if due else None


def made_at(backup: Path) -> str:
    return backup.stem[:19].replace(".", ":")


def newest_sound(path: Path, progress: Progress = no_progress) -> Path | None:
    return next((each for each in backups(path) if is_sound(each, progress)), None)


def recover(path: Path, progress: Progress = no_progress) -> str:
    """Rebuild a damaged project, and say how that went."""
    found = recover_file(path, progress)
    if found.backup:
        message = _("Recovered the backup of {time} and {count:,} later changes.")
        parts = [message.format(time=made_at(found.backup), count=found.changes)]
    else:
        parts = [_("There was no sound backup. Recovered {count:,} changes from the log.").format(count=found.changes)]
    if found.lost:
        parts.append(_("At least {count:,} changes or pairs could not be read.").format(count=found.lost))
    parts.append(_("The damaged file is kept in {folder}.").format(folder=stored.folder(path)))
    return " ".join(parts)
