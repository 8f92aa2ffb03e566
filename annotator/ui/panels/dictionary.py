"""What the dictionaries say of the word at the cursor."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from annotator.base.i18n import _
from annotator.corpus.layers import Layer, Side
from annotator.project.editor.articles import Article, articles
from annotator.project.jobs import on_project
from annotator.ui.common.fields import Field
from annotator.ui.common.theme import colours, text_font
from annotator.ui.editor.controller import Editor
from annotator.ui.panels.base import Panel


class Dictionary(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.field, self.page = Field(_("Look up")), QTextBrowser()
        self.field.setPlaceholderText(_("A word or a reading"))
        self.field.entered.connect(self._look_up)
        self.field.escaped.connect(editor.canvas.setFocus)
        self.page.setAccessibleName(_("Dictionary"))
        self.page.setFont(text_font(15))
        self.page.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.body.addWidget(self.field)
        self.body.addWidget(self.page)

    def refresh(self) -> None:
        if (word := self.word()[0]) and word != self.field.text() and not self.field.hasFocus():
            self.field.setText(word)
            self._look_up()

    def _look_up(self) -> None:
        view, cell = self.desk.view, self.editor.canvas.cell
        accent = view.pair.accent if view else ""
        on_hakka = bool(
            cell and (cell.row.side is Side.HAKKA or cell.row.layer in (Layer.HAKKA_MAPPING, Layer.HAKKA_READINGS))
        )
        hakka_first = on_hakka or bool(view and not view.pair.text(Side.TAIWANESE))
        self.desk.worker.call(
            on_project(articles, self.field.text(), accent, hakka_first), done=self._show, slot="dictionary"
        )

    def _show(self, found: list[Article]) -> None:
        def written(each: Article, last: bool) -> str:
            credit = (
                f"<br><span style='font-size: 11px; color: {colours().faint.name()}'>{escape(each.source)}</span>"
                if last
                else ""
            )
            text = "".join(f"<br>{escape(line)}" for line in each.text.splitlines())
            return f"<p><b>{escape(each.word)}</b> {escape(each.reading)}{text}{credit}</p>"

        sources = [each.source for each in found[1:]] + [""]
        self.page.setHtml(
            "".join(written(each, each.source != source) for each, source in zip(found, sources, strict=False))
            or escape(_("No dictionary has this"))
        )
