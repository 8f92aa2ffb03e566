"""Moving committed work from the `-wal` file into the project file, so that the one file can be copied at any time."""

import sqlite3
import threading
from contextlib import closing
from pathlib import Path

from annotator.store.files import connect

_DELAY_SECONDS = 0.3


class Checkpoints:
    """On a thread and a connection of its own, so that no confirmation waits for it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._due, self._closing = threading.Event(), threading.Event()
        self._thread: threading.Thread | None = None

    def soon(self) -> None:
        self._due.set()
        if self._thread is None:
            self._thread = threading.Thread(target=self._keep_up, daemon=True)
            self._thread.start()

    def _keep_up(self) -> None:
        last_time = False
        while not last_time:
            self._due.wait()
            self._closing.wait(_DELAY_SECONDS)
            self._due.clear()
            last_time = self._closing.is_set()
            if not self._checkpoint():
                self._due.set()

    def _checkpoint(self) -> bool:
        """Whether all was moved. A long read or a full disk can hold some back, and it is safe where it is."""
        try:
            with closing(connect(self._path, writable=True)) as connection:
                connection.execute("PRAGMA busy_timeout = 0")
                busy, logged, moved = connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
        except sqlite3.Error:
            return False
        return bool(not busy and logged == moved)

    def close(self) -> None:
        self._closing.set()
        self._due.set()
        if self._thread:
            self._thread.join()
