"""Works the window with real key and mouse events."""

from helpers import add
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QInputMethodEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QPushButton

from annotator.corpus.layers import Side
from annotator.project.project import Project

LEFT = Qt.MouseButton.LeftButton


class Driver:
    def __init__(self, qtbot, window, folder, monkeypatch):
        self.qtbot, self.window, self.folder, self._monkeypatch = qtbot, window, folder, monkeypatch
        window.show()
        self.activate(window)

    def activate(self, widget):
        widget.activateWindow()
        self.qtbot.waitUntil(widget.isActiveWindow)

    def open(self, *records):
        with Project(path := self.folder / "a.annotator", create=True) as project:
            add(project, *records)
        self.window.open_project(path)
        QApplication.processEvents()
        return self

    @property
    def canvas(self):
        return self.window.page.canvas

    @property
    def view(self):
        return self.window.desk.view

    @property
    def dialog(self):
        QApplication.processEvents()
        shown = [each for each in self.window.findChildren(QDialog) if each.isVisible()]
        self.activate(shown[-1] if shown else self.window)
        return shown[-1] if shown else None

    def stored(self, number=1):
        return self.window.desk.reader.pair(number)

    def values(self, layer):
        return [proposal.value for _key, proposal in sorted(self.view.layers[layer].items())]

    def pieces(self, layer):
        return [self.view.pair.typed(layer.side, span) for span in self.view.spans[layer]]

    def _target(self):
        if not QApplication.activePopupWidget():
            self.activate(self.dialog or self.window)
        return QApplication.activePopupWidget() or QApplication.focusWidget()

    def press(self, *keys):
        for key in keys:
            if len(key) == 1:
                QTest.keyClick(self._target(), key)
            else:
                combination = QKeySequence(key)[0]
                QTest.keyClick(self._target(), combination.key(), combination.keyboardModifiers())

    def compose(self, text, finished=True):
        """As a Chinese input method does."""
        event = QInputMethodEvent("" if finished else text, [])
        event.setCommitString(text if finished else "")
        self._target()
        QApplication.sendEvent(QApplication.focusWidget(), event)

    def cell(self, unit, layer=None, side=Side.TAIWANESE):
        side = layer.side if layer else side
        return next(
            each
            for each in self.canvas.plan.cells
            if (each.row.side, each.row.layer) == (side, layer) and unit in range(*each.span)
        )

    def click(self, *place, **more):
        self.click_at(self.cell(*place, **more).rect.center())

    def click_at(self, point):
        QTest.mouseClick(self.canvas, LEFT, pos=point.toPoint())

    def click_gap(self, at, side=Side.TAIWANESE, phrase=False):
        rect = self.cell(at, side=side).rect
        self.click_at(QPointF(self.canvas.plan.gap_x(side, at), rect.top() - 2 if phrase else rect.center().y()))

    def drag(self, start, end):
        QTest.mousePress(self.canvas, LEFT, pos=start.rect.center().toPoint())
        QTest.mouseMove(self.canvas, end.rect.center().toPoint())
        QTest.mouseRelease(self.canvas, LEFT, pos=end.rect.center().toPoint())

    def push(self, title):
        buttons = (self.dialog or self.window).findChildren(QPushButton)
        QTest.mouseClick(next(each for each in buttons if each.text().startswith(title) and each.isVisible()), LEFT)

    def menu(self, name):
        self.window.menus.actions[name].trigger()
        return self.dialog

    def will_choose(self, *paths):
        """The system's file dialogs cannot be driven."""
        names = list(map(str, paths))
        answers = {
            "getOpenFileNames": (names, ""),
            "getOpenFileName": (names[0], ""),
            "getSaveFileName": (names[0], ""),
            "getExistingDirectory": names[0],
        }
        for method, answer in answers.items():
            self._monkeypatch.setattr(QFileDialog, method, lambda *_arguments, answer=answer, **_options: answer)
