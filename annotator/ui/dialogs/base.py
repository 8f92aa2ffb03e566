"""A dialog that has the project's worker do something."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from annotator.project.jobs import Job
from annotator.ui.common.job_bar import JobBar
from annotator.ui.common.widgets import Dialog
from annotator.ui.state.desk import Desk

T = TypeVar("T")


class DeskDialog(Dialog):
    """It shows the job's progress and errors itself, and closing it stops the job."""

    def __init__(
        self, parent: QWidget, desk: Desk, title: str, action: str = "", size: tuple[int, int] = (520, 0)
    ) -> None:
        super().__init__(parent, title, action, size)
        self.desk, self._running, self._acts = desk, 0, bool(action)
        self.outer.insertWidget(2, JobBar(desk.worker))

    def run(self, job: Job[T], *, done: Callable[[T], object]) -> None:
        def finish(callback: Callable[[Any], object], result: Any) -> None:
            if isValid(self) and self._running:
                self._running -= 1
                self.go.setEnabled(not self._running or not self._acts)
                callback(result)
            else:  # closed meanwhile, and the job may have got through
                self.desk.changed(listing=True)

        self._running += 1
        self.complain("")
        self.go.setEnabled(not self._acts)
        self.desk.worker.call(
            job,
            done=lambda result: finish(done, result),
            failed=lambda message: finish(self.complain, message),
        )

    def finish(self, number: int | None = None, listing: bool = False) -> None:
        self.desk.changed(number, listing)
        self.accept()

    def done(self, result: int) -> None:
        if self._running:
            self._running = 0
            self.desk.worker.cancel()
        super().done(result)
