"""What cannot be right in the pair as it stands."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget

from annotator.base.i18n import _
from annotator.project.editor.view import LAYER_NAMES
from annotator.ui.common.theme import missing_glyphs
from annotator.ui.editor.controller import Editor


class Problems(QListWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.setAccessibleName(_("Problems"))
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.clicked.connect(lambda index: self._go(index.row()))
        editor.desk.shown.connect(self.refresh)

    def refresh(self) -> None:
        self.clear()
        if view := self.editor.desk.view:
            failed = [
                _("No proposal could be made for {layers}").format(layers=_(LAYER_NAMES[name])) for name in view.failed
            ]
            self.addItems(
                [
                    *(problem.message for problem in view.problems),
                    *failed,
                    *filter(None, [missing_glyphs("".join(view.pair.texts.values()))]),
                ]
            )

    def _go(self, number: int) -> None:
        if (view := self.editor.desk.view) and number < len(view.problems):
            self.editor.canvas.move_to(
                self.editor.canvas.cell_in(None, view.problems[number].span[0], view.problems[number].side)
            )
