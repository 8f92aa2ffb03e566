"""Choosing a backup to restore, and recovering a damaged project."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.base.i18n import N_, _
from annotator.project.safety.backups import backups, made_at
from annotator.ui.common.widgets import Dialog, RowTable, label

_WHY = {"routine": N_("Routine"), "upgrade": N_("Before an upgrade"), "restore": N_("Before a restore")}


class RestoreDialog(Dialog):
    def __init__(self, parent: QWidget, project: Path, restore: Callable[[Path, Path], None]) -> None:
        super().__init__(parent, _("Restore a backup"), _("Restore"), (560, 360))
        self._project, self._restore, self._backups, self.table = (
            project,
            restore,
            backups(project),
            RowTable(_("Backups")),
        )
        rows = [
            (
                made_at(path),
                f"{path.stat().st_size / 1e6:.1f} MB",
                _(_WHY.get(path.stem.split()[-1], "")),
            )
            for path in self._backups
        ]
        self.table.fill([_("Made"), _("Size"), _("Kind")], rows)
        self.table.selectRow(0)
        self.go.setEnabled(bool(rows))
        self.body.addWidget(label(_("The project as it is now is backed up first, so a restore can be taken back.")))
        self.body.addWidget(self.table, 1)

    def submit(self) -> None:
        if (at := self.table.current()) is not None:
            self.accept()
            self._restore(self._project, self._backups[at])


class RecoveryDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        project: Path,
        backup: Path | None,
        recover: Callable[[], None],
        choose: Callable[[], None],
    ) -> None:
        super().__init__(parent, _("The project is damaged"), _("Recover"))
        self._recover = recover
        problem = _("{file} is damaged. No backup will be made or removed until it is recovered.")
        plan = _("It has no sound backup. Recovering keeps everything that can still be read from its log.")
        if backup:
            plan = _(
                "Recovering takes the newest sound backup, made {time}, and adds all the later work that can still be "
                "read from the log."
            ).format(time=made_at(backup))
            self.add_button(_("Choose a backup…"), choose).clicked.connect(self.reject)
        self.text = label(f"{problem.format(file=project.name)}\n\n{plan}")
        self.body.addWidget(self.text)
        self.body.addWidget(label(_("The damaged file is kept among the backups."), faint=True))

    def submit(self) -> None:
        self.accept()
        self._recover()
