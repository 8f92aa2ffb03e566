import pytest
from driver import Driver
from PySide6.QtWidgets import QApplication

from annotator.ui.common.theme import apply_theme, load_fonts
from annotator.ui.common.worker import Worker
from annotator.ui.shell.window import MainWindow


@pytest.fixture
def user(qtbot, monkeypatch, tmp_path):
    monkeypatch.setattr(Worker, "in_process", True)
    load_fonts()
    apply_theme("light")
    driver = Driver(qtbot, MainWindow(), tmp_path, monkeypatch)
    yield driver
    for widget in QApplication.topLevelWidgets():
        widget.close()
    driver.window.deleteLater()
