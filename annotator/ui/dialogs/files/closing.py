"""Waiting, in plain sight, for the last changes to reach the disk."""

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from annotator.base.i18n import _
from annotator.ui.common.widgets import button, label
from annotator.ui.common.worker import Worker

_UNSEEN_MILLISECONDS = 300  # a wait that is over sooner shows nothing


class ClosingDialog(QDialog):
    """Accepted if the project may be closed; rejected if a change failed, or the person would rather stay."""

    def __init__(self, parent: QWidget, worker: Worker) -> None:
        super().__init__(parent)
        self._worker = worker
        self.setWindowTitle(_("Saving"))
        self.setMinimumWidth(460)
        bar, buttons = QProgressBar(minimum=0, maximum=0), QDialogButtonBox()
        bar.setAccessibleName(_("Progress"))
        buttons.addButton(button(_("Close without saving"), self.accept), QDialogButtonBox.ButtonRole.DestructiveRole)
        buttons.addButton(_("Keep it open"), QDialogButtonBox.ButtonRole.RejectRole).setDefault(True)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(label(_("Saving your last changes. Another program may be using the project.")))
        layout.addWidget(bar)
        layout.addWidget(buttons)
        self._watch = QTimer(self, interval=20)
        self._watch.timeout.connect(self._look)
        worker.refused.connect(self._failed)
        worker.crashed.connect(self._failed)
        worker.progressed.connect(self._stop_long_job)

    def _look(self) -> None:
        if not self._worker.owes_work:
            self.accept()

    def _failed(self, message: str) -> None:
        if message:
            self.reject()

    def _stop_long_job(self) -> None:
        self._worker.cancel()

    def done(self, result: int) -> None:
        if self._watch.isActive():  # the first outcome stands
            self._watch.stop()
            super().done(result)

    def wait(self) -> bool:
        unseen = QEventLoop(self)
        self.finished.connect(unseen.quit)
        QTimer.singleShot(_UNSEEN_MILLISECONDS, unseen, unseen.quit)
        self._watch.start()
        unseen.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if self._watch.isActive():
            self.exec()
        self._worker.progressed.disconnect(self._stop_long_job)
        self.deleteLater()
        return self.result() == QDialog.DialogCode.Accepted
