"""Watching over the open project's file: backups, damage, and a sync client's conflicted copies."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from annotator.base.errors import Cancelled, Damaged, Progress
from annotator.base.i18n import _
from annotator.project.jobs import report_progress, standalone
from annotator.project.safety import backups
from annotator.project.safety.conflicted_copies import conflicted_copies, copies_beside
from annotator.ui.common.widgets import tell
from annotator.ui.common.worker import Worker
from annotator.ui.dialogs.files.backups import RecoveryDialog, RestoreDialog
from annotator.ui.dialogs.team.merging import MergeDialog
from annotator.ui.workspace.page import Workspace

_FIRST_LOOK, _COPIES_EVERY, _BACKUPS_EVERY = 3_000, 30_000, 600_000  # milliseconds


class Safeguards(QObject):
    def __init__(
        self, window: QWidget, chores: Worker, close: Callable[[], bool], reopen: Callable[[Path], object]
    ) -> None:
        super().__init__(window)
        self._window, self._chores, self._close, self._reopen = window, chores, close, reopen
        self._page: Workspace | None = None
        self._damaged = False
        self._seen: set[tuple[Path, int]] = set()  # copies, as they were when they were last looked into
        for interval, action in ((_COPIES_EVERY, self.look_for_copies), (_BACKUPS_EVERY, self._back_up_if_due)):
            timer = QTimer(self, interval=interval)
            timer.timeout.connect(action)
            timer.start()

    def watch(self, page: Workspace | None) -> None:
        self._page, self._damaged, self._seen = page, False, set()
        if page:
            page.desk.worker.refused.connect(self._check_if_damaged)
            QTimer.singleShot(_FIRST_LOOK, page, self.first_look)

    def first_look(self) -> None:
        self._back_up_if_due(check=True)
        self.look_for_copies()

    # Backups and damage

    def _in_thread(self, work: Callable[[Path, Progress], object]) -> None:
        """`work` gets the project's path and a progress function, and may raise Damaged."""
        page = self._page
        if not page:
            return

        def progress(_share: float, _activity: str) -> None:
            if self._page is not page:
                raise Cancelled

        def is_sound(_reader: object) -> bool:
            try:
                work(page.desk.path, progress)
            except Damaged:
                return False
            return True

        page.desk.finder.read("backup", is_sound, self._checked, page.desk.said.emit)

    def _back_up_if_due(self, check: bool = False) -> None:
        def work(path: Path, progress: Progress) -> None:
            if not backups.back_up_if_due(path, progress) and check and not backups.is_sound(path, progress):
                raise Damaged("")

        if not self._damaged:
            self._in_thread(work)

    def back_up(self) -> None:
        if page := self._page:
            self._chores.call(
                standalone(backups.back_up, page.desk.path, progress=report_progress),
                done=lambda path: page.desk.said.emit(str(path)) if isValid(page) else None,
                failed=self._backup_failed,
            )

    def _says_damaged(self, message: str) -> bool:
        return bool(self._page and message == _("{file} is damaged.").format(file=self._page.desk.path.name))

    def _backup_failed(self, message: str) -> None:
        if self._says_damaged(message):
            self._checked(sound=False)
        else:
            self._chores.refused.emit(message)

    def _check_if_damaged(self, message: str) -> None:
        if self._says_damaged(message):
            self.found_damage()

    def found_damage(self) -> None:
        """Say so once, however many reads then fail."""
        if not self._damaged:
            self._checked(sound=False)

    def _checked(self, sound: bool) -> None:
        if not sound and (page := self._page):
            self._damaged, path = True, page.desk.path
            warning = _("{file} is damaged. No backup will be made or removed until it is recovered.")
            page.alert.say(warning.format(file=path.name), {_("Recover…"): lambda: self.offer_recovery(path)})
            self.offer_recovery(path)

    def offer_recovery(self, path: Path) -> None:
        def recovered(report: str) -> None:
            self._reopen(path)
            tell(self._window, report)

        def recover() -> None:
            if self._close():
                self._chores.call(standalone(backups.recover, path, progress=report_progress), done=recovered)

        def offer(backup: Path | None) -> None:
            RecoveryDialog(self._window, path, backup, recover, lambda: self.offer_backups(path)).open()

        self._chores.call(standalone(backups.newest_sound, path, progress=report_progress), done=offer)

    def offer_backups(self, path: Path) -> None:
        def refused(message: str) -> None:
            self.offer_backups(path)
            self._chores.refused.emit(message)

        def restore(project: Path, backup: Path) -> None:
            if self._close():
                self._chores.call(
                    standalone(backups.restore, project, backup, progress=report_progress),
                    done=lambda _: self._reopen(path),
                    failed=refused,
                )

        RestoreDialog(self._window, path, restore).open()

    # Conflicted copies

    def look_for_copies(self) -> None:
        page = self._page
        if not page or self._damaged:
            return

        def stamps(_reader: object) -> set[tuple[Path, int]]:
            return {(copy, copy.stat().st_mtime_ns) for copy in copies_beside(page.desk.path)}

        def listed(found: set[tuple[Path, int]]) -> None:
            if not found <= self._seen:
                self._seen = found
                self._chores.call(standalone(conflicted_copies, page.desk.path, progress=report_progress), done=offer)

        def offer(copies: list[Path]) -> None:
            def merge() -> None:
                dialog = MergeDialog(self._window, page.desk, copies)
                dialog.accepted.connect(page.alert.hide)
                dialog.open()

            if copies and self._page is page and not self._damaged:
                text = _("Beside this project is a copy with work that it lacks, perhaps from a sync conflict: {files}")
                names = ", ".join(copy.name for copy in copies)
                page.alert.say(text.format(files=names), {_("Merge…"): merge, _("Not now"): page.alert.hide})

        page.desk.finder.read("copies", stamps, listed)
