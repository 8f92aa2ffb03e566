"""Arguments that are paths. A Windows shell expands nothing, so that is done here, and for paths only."""

import glob
import os
from pathlib import Path
from typing import Any

import click

SHELL_EXPANDS = os.name != "nt"


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not SHELL_EXPANDS and not Path(value).exists():
            value = os.path.expandvars(os.path.expanduser(value))  # noqa: PTH111 (Path's own can raise)
            if param and param.nargs == 1 and len(found := _matching(Path(value))) == 1:
                value = found[0]
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path)


def _matching(path: Path) -> list[Path]:
    found = [] if path.exists() else glob.glob(str(path), recursive=True)  # noqa: PTH207 (it may be absolute)
    return sorted(map(Path, found)) or [path]


def expand_patterns(_context: click.Context, _parameter: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """The callback of an argument that takes many files."""
    return paths if SHELL_EXPANDS else tuple(each for path in paths for each in _matching(path))
