"""The proofreader's changes and doubts, in the window."""

from PySide6.QtWidgets import QApplication

from annotator.corpus.layers import Side
from annotator.corpus.pair import Status
from annotator.project.project import Project

LONG = "阮規家口仔逐工攏做伙食暗頓，" * 14


def text(user, number=1):
    return user.stored(number).text(Side.TAIWANESE)


def with_a_doubt(user):
    """One correction that only taste explains raises a doubt in the next pair."""
    user.open("伊的厝", "伊的厝")
    with Project(user.window.desk.path) as project:
        project.confirm({"taiwanese": "我 ê 冊", "original": {"taiwanese": "我的冊"}})
    user.press("PgDown", "PgUp")
    assert user.canvas.cell is user.cell(1) and "的: perhaps ê" in user.window.page.candidates.why.text()
    return user


def test_enter_leaves_a_doubt_as_it_is(user):
    with_a_doubt(user).press("Return")
    assert (text(user), user.stored().status) == ("伊的厝", Status.CONFIRMED)


def test_one_key_takes_a_doubt_or_dismisses_it(user):
    with_a_doubt(user).press("1")
    assert text(user) == "伊ê厝"
    user.press("Ctrl+Z", "a")
    assert text(user) == "伊ê厝"
    user.press("Ctrl+Z", "r")
    assert text(user) == "伊的厝" and not user.view.doubts


def test_enter_shows_a_change_that_was_off_screen_before_it_accepts_it(user):
    user.open(f"你呷飽未？{LONG}咱來呷飯。", "好")
    first, last = (user.canvas.plan.cells_of(each)[0] for each in user.view.tracked)
    assert user.canvas.is_on_screen(first) and not user.canvas.is_on_screen(last)
    user.press("Return")
    assert user.stored().status is Status.PROPOSED and user.canvas.cell is last and user.canvas.is_on_screen(last)
    assert "not seen yet" in user.window.statusBar().currentMessage()
    user.press("Return")
    assert "呷" not in text(user) and user.view.number == 2


def test_a_change_that_was_scrolled_past_counts_as_seen(user):
    user.open(f"你呷飽未？{LONG}咱來呷飯。", "好")
    bar = user.canvas.area.verticalScrollBar()
    for value in (bar.maximum() // 2, bar.maximum(), 0):
        bar.setValue(value)
        QApplication.processEvents()
    user.push("Confirm and next")
    assert user.stored().status is Status.CONFIRMED


def test_an_enter_typed_before_its_pair_appeared_accepts_no_change(user):
    user.open("好", "你呷飽未？", "好")
    desk = user.window.desk
    desk._waiting += 1  # as while the worker is busy
    user.press("Return", "Return", "Return")
    desk._waiting -= 1
    desk.settled.emit()
    assert [user.stored(number).status for number in (1, 2, 3)] == [Status.CONFIRMED, Status.PROPOSED, Status.PROPOSED]
    user.press("Return")
    assert text(user, 2) == "你食飽未？"


def test_the_standard_is_chosen_in_the_settings(user):
    assert user.open("你呷飽未？").view.tracked
    user.menu("settings").choices["spelling"].setCurrentIndex(1)
    user.push("Apply")
    assert not user.view.tracked
