"""One open project file."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

from annotator.store.connection import Connection
from annotator.store.files import connect
from annotator.store.log import Log
from annotator.store.memory import StoredMemory
from annotator.store.pairs import Pairs
from annotator.store.query import Query, select


class Store:
    def __init__(self, path: Path, create: bool = False, read_only: bool = False, visiting: bool = False) -> None:
        self.db = Connection(path, create, read_only, visiting)
        self.pairs = Pairs(self.db)
        self.log = Log(self.db, self.pairs)
        self.memory = StoredMemory(self.db)

    @staticmethod
    def visit(path: Path) -> "Store":
        """Read a file without upgrading or otherwise changing it."""
        return Store(path, visiting=True)

    @staticmethod
    def identity(path: Path) -> str:
        """What a project shares with its copies, but not with its packets. Any other file has none."""
        with suppress(sqlite3.Error), closing(connect(path, writable=False, visiting=True)) as connection:
            return str(connection.execute("SELECT max(value) FROM meta WHERE key = 'uid'").fetchone()[0] or "")
        return ""

    def select(self, query: Query | None = None, limit: int = -1) -> Sequence[int]:
        return select(self.db, query or Query(), limit)

    def interrupt(self) -> None:
        """Stop a query that another thread is running."""
        with suppress(sqlite3.ProgrammingError):  # it has finished, and is closed
            self.db.raw.interrupt()

    def close(self) -> None:
        self.db.close()
