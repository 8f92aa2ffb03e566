"""The part of budgets.py that needs a window of its own: start, Enter, stalls and memory. Prints JSON."""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    from annotator.base.processes import collect_seldom
    from annotator.ui.shell.application import Application

    collect_seldom()  # as the program does
    application, started = Application(), float(sys.argv[2])
    window, ticks = application.window, []
    window.open_project(Path(sys.argv[1]))

    def wait(condition: Callable[[], object]) -> None:
        while not condition():
            application.qt.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        application.qt.processEvents()  # paints

    wait(lambda: window.desk.model.numbers)
    figures = {"listed": time.time() - started, "enter": []}
    clock = QTimer(interval=5, timeout=lambda: ticks.append(time.perf_counter()))
    clock.start()
    wait(lambda: window.page.canvas.plan)
    figures["proposed"] = time.time() - started
    import psutil
    from PySide6.QtTest import QTest

    wait(lambda: len(window.desk.model.numbers) > 400)
    window.desk.go_to_row(310)
    for _pair in range(100):
        pause = time.perf_counter() + 0.5  # nobody reads a pair faster
        wait(lambda pause=pause: time.perf_counter() > pause and not window.desk.busy)
        number, start = window.desk.number, time.perf_counter()
        QTest.keyClick(window.page.canvas, Qt.Key.Key_Return)
        wait(lambda number=number: window.page.canvas.plan.view.number != number)
        figures["enter"].append(1000 * (time.perf_counter() - start))
    figures["stall"] = 1000 * max(later - earlier for earlier, later in zip(ticks, ticks[1:], strict=False))  # noqa: RUF007
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    figures["memory"] = sum(process.memory_info().rss for process in processes) / 1e6
    window.close()
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
