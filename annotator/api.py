"""The public Python API. It mirrors the pipe, `import` and `export`."""

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any, Self

from annotator.base.errors import AnnotatorError
from annotator.formats.reading import Options
from annotator.project.exchange.exporting import export
from annotator.project.exchange.importing import import_files
from annotator.project.project import Project

__all__ = ["AnnotatorError", "Workbench"]


class Workbench:
    """A project, created if need be. Pairs are dictionaries in the pair format. Bad input raises AnnotatorError."""

    def __init__(self, path: str | PathLike[str], annotator: str = "") -> None:
        self._project = Project(path, create=True, annotator=annotator)
        self._project.learn(stale=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        self._project.close()

    def propose(self, pair: dict[str, Any], want: Iterable[str]) -> dict[str, Any]:
        """The wanted fields, taking those given as settled. Nothing is stored or learnt."""
        return self._project.propose(pair, want)

    def confirm(self, pair: dict[str, Any]) -> int:
        """Store a new pair with the given fields as confirmed, learn from it, and give its number."""
        return self._project.confirm(pair)

    def pairs(self) -> Iterator[dict[str, Any]]:
        return self._project.records()

    def import_files(
        self, *paths: str | PathLike[str], encoding: str = "", columns: Iterable[str] = ()
    ) -> tuple[int, list[str]]:
        """Gives the number of pairs added, and notes on the rows left out and on what was guessed."""
        report = import_files(
            self._project, [Path(path) for path in paths], Options(encoding=encoding, columns=tuple(columns))
        )
        self._project.learn(stale=False)
        return report.pairs, report.notes

    def export(self, path: str | PathLike[str], format: str = "", content: str = "decided") -> int:
        """Gives the number of pairs written."""
        return export(self._project, Path(path), format, content=content).pairs
