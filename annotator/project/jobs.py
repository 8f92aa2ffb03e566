"""Work for the worker process. A job says what its function is given, and can pass between processes."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Concatenate, Generic, Literal, ParamSpec, TypeVar

from annotator.base.errors import Progress, no_progress
from annotator.project.editor.session import EditorSession
from annotator.project.project import Project

T_co = TypeVar("T_co", covariant=True)
P = ParamSpec("P")
current_progress: ContextVar[Progress] = ContextVar("progress", default=no_progress)


def report_progress(share: float, activity: str) -> None:
    """Give this to a job as its `progress`. It reaches the window that sent the job, and raises if that cancels."""
    current_progress.get()(share, activity)


@dataclass(frozen=True)
class Job(Generic[T_co]):
    first_argument: Literal["project", "editor"] | None
    function: Callable[..., T_co]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


def on_project(function: Callable[Concatenate[Project, P], T_co], /, *args: P.args, **kwargs: P.kwargs) -> Job[T_co]:
    return Job("project", function, args, kwargs)


def on_editor(
    function: Callable[Concatenate[EditorSession, P], T_co], /, *args: P.args, **kwargs: P.kwargs
) -> Job[T_co]:
    return Job("editor", function, args, kwargs)


def standalone(function: Callable[P, T_co], /, *args: P.args, **kwargs: P.kwargs) -> Job[T_co]:
    """A job that needs no open project."""
    return Job(None, function, args, kwargs)
