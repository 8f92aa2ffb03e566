"""Errors whose message is written for the user."""

from collections.abc import Callable
from pathlib import Path

Progress = Callable[[float, str], None]
"""Told the share done (0 to 1) and what is being done. It may raise Cancelled to stop the job."""


class AnnotatorError(Exception):
    """Bad input, or a file that cannot be used. The message names the cause."""


class Damaged(AnnotatorError):
    """A project file that cannot be trusted."""

    def __init__(self, message: str, path: Path | None = None) -> None:
        super().__init__(message)
        self.path = path


class Cancelled(Exception):
    """The user stopped a long job."""


def no_progress(share: float, activity: str) -> None:
    """The Progress of a caller that does not watch."""
