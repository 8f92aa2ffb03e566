"""Progress and Cancel for long jobs, in the status bar."""

from PySide6.QtWidgets import QProgressBar, QWidget

from annotator.base.i18n import _
from annotator.ui.common.widgets import button, label, row
from annotator.ui.common.worker import Worker


class JobBar(QWidget):
    """Appears by itself whenever a worker that it watches reports progress."""

    def __init__(self, *workers: Worker) -> None:
        super().__init__()
        self.activity, self.bar, self._worker = label(wrap=False), QProgressBar(), workers[0] if workers else None
        self.cancel = button(_("Stop"), lambda: self._worker.cancel() if self._worker else None)
        self.bar.setAccessibleName(_("Progress"))
        self.bar.setFixedSize(150, 16)
        self.setLayout(layout := row(self.activity, self.bar, self.cancel))
        layout.setContentsMargins(0, 0, 0, 0)
        self.hide()
        for worker in workers:
            self.watch(worker)

    def watch(self, worker: Worker) -> None:
        worker.progressed.connect(self._show)
        worker.answered.connect(self._end)

    def _show(self, share: float, activity: str) -> None:
        if isinstance(sender := self.sender(), Worker):
            self._worker = sender
        self.activity.setText(activity)
        self.bar.setRange(0, 100 if share >= 0 else 0)
        self.bar.setValue(round(100 * share))
        self.show()

    def _end(self) -> None:
        if self.sender() is self._worker:
            self.hide()
