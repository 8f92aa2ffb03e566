"""Installing the open resources, and the user's own dictionaries."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QFileDialog, QListWidget, QWidget
from shiboken6 import isValid

from annotator.base.i18n import _
from annotator.lexicon.catalogue import catalogue
from annotator.project.jobs import Job, report_progress, standalone
from annotator.project.resources import installing, word_lists
from annotator.ui.common.job_bar import JobBar
from annotator.ui.common.widgets import Dialog, RowTable, button, label, row, tell
from annotator.ui.common.worker import Worker

T = TypeVar("T")


class ResourcesDialog(Dialog):
    """The job is the window's, so it goes on if this is closed."""

    def __init__(self, parent: QWidget, worker: Worker, changed: Callable[[], None]) -> None:
        super().__init__(parent, _("Resources"), size=(1080, 560))
        self._worker, self._changed, self.table, self.own = worker, changed, RowTable(_("Resources")), QListWidget()
        self.table.setFont(self.font())
        self.own.setAccessibleName(_("Your dictionaries"))
        self.own.setMaximumHeight(70)
        self.download = button(
            _("Install ticked") if installing.bundled_resources() else _("Download and install ticked"),
            lambda: self.install(installing.bundled_resources()),
        )
        self._actions = [
            self.download,
            button(_("Install from a folder…"), self._from_folder),
            button(_("Remove selected"), self.remove),
        ]
        self.body.addWidget(
            label(
                _(
                    "These open dictionaries and corpora make the proposals much better. Building their models "
                    "takes a few minutes, and you can go on working meanwhile."
                )
            )
        )
        self.body.addWidget(self.table, 1)
        self.body.addLayout(row(*self._actions, None))
        self.body.addWidget(JobBar(worker))
        self.body.addWidget(
            label(_("Your own dictionaries: CSV files or spreadsheets of Taiwanese, reading, Mandarin and tag."))
        )
        self.body.addWidget(self.own)
        self.body.addLayout(
            row(button(_("Add a dictionary…"), self._add), button(_("Remove selected"), self._remove_own), None)
        )
        worker.answered.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        state = installing.installed()
        rows = [
            (
                each.title,
                _("installed") if name in state else "",
                f"{each.size / 1e6:.1f} MB",
                each.licence,
                each.credit,
            )
            for name, each in catalogue().items()
        ]
        self.table.fill(
            [_("Resource"), "", _("Size"), _("Licence"), _("Credit")],
            rows,
            [name not in state and not each.non_commercial for name, each in catalogue().items()],
        )
        self.own.clear()
        self.own.addItems(list(word_lists.user_dictionaries()))
        for each in self._actions:
            each.setEnabled(not self._worker.busy)

    def _run(self, job: Job[T], *, done: Callable[[T], object] | None = None) -> None:
        window, changed, ticked = self.parentWidget(), self._changed, self.table.rows.ticked

        def succeed(result: T) -> None:
            changed()
            if done and isValid(self):
                done(result)

        def fail(message: str) -> None:
            if isValid(self):  # the same ticks, so that the same button tries again
                self.table.rows.ticked = ticked
                self.complain(message and message + "\n" + _("Nothing was changed. You can try again."))
            elif message:
                tell(window, message, warn=True)

        self.complain("")
        for each in self._actions:
            each.setEnabled(False)
        self._worker.call(job, done=succeed, failed=fail)

    def install(self, source: Path | None) -> None:
        names = [name for name, ticked in zip(catalogue(), self.table.rows.ticked or (), strict=True) if ticked]
        if source and any((source / name).is_dir() for name in names):
            names = [name for name in names if (source / name).is_dir()]
        if names:
            self._run(standalone(installing.install, names, source, progress=report_progress))
        else:
            self.complain(_("Tick the resources to install."))

    def _from_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, _("Install from a folder…")):
            self.install(Path(folder))

    def remove(self) -> None:
        if (at := self.table.current()) is not None:
            self._run(standalone(installing.remove, [list(catalogue())[at]], progress=report_progress))

    def _add(self) -> None:
        if chosen := QFileDialog.getOpenFileName(self, _("Add a dictionary…"))[0]:
            self._run(
                standalone(word_lists.add_dictionary, Path(chosen)),
                done=lambda added: tell(self, _("Added {count:,} words.").format(count=added[0]), added[1]),
            )

    def _remove_own(self) -> None:
        if self.own.currentRow() >= 0:
            self._run(standalone(word_lists.remove_dictionary, self.own.currentItem().text()))
