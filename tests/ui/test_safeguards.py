import sqlite3
from contextlib import closing

import pytest
from helpers import copied, zero_page
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from annotator.project.project import Project
from annotator.ui.common.worker import Worker
from annotator.ui.dialogs.files.closing import ClosingDialog


@pytest.mark.parametrize("damage", [{"table": "rejects"}, {"number": 1}])
def test_damage_is_announced_and_recovered_from(user, damage):
    user.open("我欲去", "你來").menu("back-up")
    user.press("Return")
    path = user.window.desk.path
    user.window.close_project()
    zero_page(path, **damage)
    if user.window.open_project(path):
        user.window.safeguards.first_look()
        assert "damaged" in user.window.page.alert.text.text()
    assert "newest sound backup" in user.dialog.text.text()
    user.push("Recover")
    assert "1 later changes" in user.dialog.text() and user.stored().confirmed


def test_a_conflicted_copy_is_offered_for_merging(user):
    with Project(user.open("我欲去").window.desk.path) as project:
        copy = copied(project, user.folder / "a (conflicted copy).annotator")
    with Project(copy) as other:
        other.set_note(1, "註")
    user.window.safeguards.first_look()
    assert copy.name in user.window.page.alert.text.text()
    user.push("Merge")
    user.push("Merge")
    assert user.stored().review.note == "註" and not user.window.page.alert.isVisible()


def test_the_export_dialog_counts_unchecked_pairs_and_leaves_them_out(user):
    user.open("我欲去", "你來", "伊來").press("Return")
    dialog = user.menu("export")
    assert dialog.unchecked.text() == "Nobody has checked 2 of these 3 pairs."
    dialog.leave_out.click()
    user.will_choose(path := user.folder / "out.jsonl")
    user.push("Export")
    assert len(path.read_text(encoding="utf-8").splitlines()) == 1


@pytest.mark.parametrize("outcome", ["saved", "refused"])
def test_closing_waits_for_a_confirmation_that_another_program_holds_up(user, monkeypatch, outcome):
    monkeypatch.setattr(Worker, "in_process", False)
    desk = user.open("我欲去", "你來").window.desk
    path, seen = desk.path, []
    user.qtbot.waitUntil(lambda: user.view is not None and not desk.worker.busy, timeout=60_000)
    with closing(sqlite3.connect(path, isolation_level=None)) as other:

        def let_go():
            if isinstance(waiting := QApplication.activeModalWidget(), ClosingDialog) and not seen:
                seen.append(waiting.isVisible())
                if outcome == "refused":
                    other.execute("""UPDATE imported SET record = '{"taiwanese":"別"}' WHERE id = 1""")
                other.execute("COMMIT")

        other.execute("BEGIN IMMEDIATE")
        user.press("Return")
        (timer := QTimer(interval=50)).timeout.connect(let_go)
        timer.start()
        closed = user.window.close()
        timer.stop()
    with Project(path) as project:
        assert seen == [True] and closed == bool(project.store.pairs.get(1).confirmed) == (outcome == "saved")
    assert closed or "Another program" in user.dialog.text()
