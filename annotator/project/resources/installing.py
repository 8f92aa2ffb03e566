"""Installing and removing resources, and keeping their models built.

Files and models are put in place under new names; only then does installed.json change. So an install that fails
or is killed leaves the previous state working.
"""

import gc
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import wait
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path

from filelock import FileLock, Timeout

from annotator.base.errors import AnnotatorError, Progress, no_progress
from annotator.base.i18n import _
from annotator.base.paths import bundled, home, replacing
from annotator.base.processes import process_pool
from annotator.engines.building import (
    MODEL_VERSION,
    train_first_half,
    train_groundwork,
    train_second_half,
    train_without_lexicon,
)
from annotator.lexicon.catalogue import catalogue, resource
from annotator.lexicon.download import download
from annotator.lexicon.lexicon import Models
from annotator.lexicon.readers import offline
from annotator.lexicon.records import Material

WORD_LIST_PACKAGES = ("taibun", "han2kip", "formog2p", "jieba", "pypinyin")
_MANIFEST = "sizes.json"


def installed() -> dict[str, str]:
    """Each installed resource's folder."""
    try:
        listed = dict(json.loads((home() / "installed.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    return {
        name: listed[name]
        for name in catalogue()
        if name in listed and (home() / "resources" / str(listed[name])).is_dir()
    }


def bundled_resources() -> Path | None:
    """The resources that a classroom build carries."""
    folder = bundled("resources") / "offline"
    return folder if folder.is_dir() else None


def _folder(state: Mapping[str, str]) -> Path:
    """Named after all that the models depend on, so that a stale cache is simply not found."""
    digest = hashlib.sha256(
        repr((MODEL_VERSION, sorted(state.items()), [version(name) for name in WORD_LIST_PACKAGES])).encode()
    )
    for path in sorted((bundled("resources") / "starter").glob("*.tsv")):
        digest.update(path.read_bytes())
    return home() / "models" / digest.hexdigest()[:16]


def _is_whole(folder: Path) -> bool:
    try:
        return all(
            (folder / name).stat().st_size == size
            for name, size in json.loads((folder / _MANIFEST).read_bytes()).items()
        )
    except (OSError, ValueError):
        return False


@contextmanager
def _alone(progress: Progress) -> Iterator[Path]:
    """Wait for any other program that is building, and yield a scratch folder."""
    home().mkdir(parents=True, exist_ok=True)
    lock = FileLock(home() / "building.lock")
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.3)
        except Timeout:
            progress(0.0, _("Waiting for another build to finish"))
    try:
        for left in home().glob("scratch-*"):  # of a build that was killed
            shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix="scratch-", dir=home(), ignore_cleanup_errors=True) as scratch:
            yield Path(scratch)
    finally:
        lock.release()


def _read(state: Mapping[str, str], progress: Progress) -> Material:
    material = Material()
    offline.read(material)
    for done, (name, folder) in enumerate(state.items()):
        progress(0.02 + 0.06 * done / len(state), _("Reading {resource}").format(resource=resource(name).title))
        resource(name).read(home() / "resources" / folder, material)
    return material


@cache
def _helpers_material(state: tuple[tuple[str, str], ...]) -> Material:
    gc.disable()
    return _read(dict(state), no_progress)


def _help(train: Callable[[Material, Path], None], state: Mapping[str, str], folder: Path) -> None:
    """In the second process, which reads the resources for itself while the first does."""
    train(_helpers_material(tuple(state.items())), folder)


def _train(state: Mapping[str, str], folder: Path, progress: Progress) -> None:
    training = _("Training the models")
    with ExitStack() as stack:
        pool = stack.enter_context(process_pool(1)) if state and (os.cpu_count() or 1) > 1 else None
        jobs = [pool.submit(_help, train_without_lexicon, state, folder)] if pool else []
        progress(0.0, _("Reading the word lists"))
        material = _read(state, progress)
        progress(0.1, _("Compiling the dictionaries"))
        train_groundwork(material, folder)
        if pool:
            jobs.append(pool.submit(_help, train_second_half, state, folder))
        else:
            train_without_lexicon(material, folder)
            train_second_half(material, folder)
        train_first_half(material, folder, lambda share: progress(0.25 + 0.7 * share, training))
        while wait(jobs, timeout=0.3).not_done:
            progress(0.96, training)
        for job in jobs:
            job.result()


def _build(state: Mapping[str, str], scratch: Path, progress: Progress) -> None:
    target, folder = _folder(state), scratch / "models"
    if _is_whole(target):
        return
    folder.mkdir()
    gc.disable()  # millions of small objects and no cycles: collecting would double the time
    try:
        _train(state, folder, progress)
    finally:
        gc.enable()
    (folder / _MANIFEST).write_text(
        json.dumps({path.name: path.stat().st_size for path in folder.iterdir()}), encoding="utf-8"
    )
    shutil.rmtree(target, ignore_errors=True)
    target.parent.mkdir(exist_ok=True)
    folder.rename(target)


def models(progress: Progress = no_progress) -> Models:
    """The models of what is installed, built first if they are missing or stale."""
    if not _is_whole(_folder(installed())):
        with _alone(progress) as scratch:
            _build(installed(), scratch, progress)
    return Models(_folder(installed()))


def _switch_to(state: dict[str, str], scratch: Path, progress: Progress) -> None:
    state, before = {name: state[name] for name in catalogue() if name in state}, _folder(installed())
    try:
        _build(state, scratch, progress)
        with replacing(home() / "installed.json") as path:
            path.write_text(json.dumps(state), encoding="utf-8")
    finally:
        for folder in (home() / "resources").glob("*"):
            if folder.name not in installed().values():
                shutil.rmtree(folder, ignore_errors=True)
    for folder in (home() / "models").iterdir():
        if folder not in (before, _folder(state)):  # a program that is running may still read the one before
            shutil.rmtree(folder, ignore_errors=True)


def found_under(folder: Path) -> list[str]:
    names = [name for name in catalogue() if (folder / name).is_dir()]
    if not names:
        raise AnnotatorError(
            _("{folder} holds no resource. It should have folders named {known}").format(
                folder=folder, known=", ".join(catalogue())
            )
        )
    return names


def install(names: Iterable[str] = (), source: Path | None = None, progress: Progress = no_progress) -> list[str]:
    """Download the named resources, or copy them from `source`; with `source` and no names, all that it has."""
    wanted = [resource(name) for name in list(names) or (found_under(source) if source else [])]
    with _alone(progress) as scratch:
        for each in wanted:
            if source is None:
                download(each, scratch / each.name, progress)
                continue
            for file in each.files:
                if not (source / each.name / file.path).is_file():
                    raise AnnotatorError(
                        _("{resource} lacks its file {file}").format(resource=source / each.name, file=file.path)
                    )
                (scratch / each.name / file.path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source / each.name / file.path, scratch / each.name / file.path)
        state = installed()
        (home() / "resources").mkdir(exist_ok=True)
        for each in wanted:
            digest = hashlib.sha256(b"".join((scratch / each.name / file.path).read_bytes() for file in each.files))
            state[each.name] = f"{each.name}-{digest.hexdigest()[:12]}"
            target = home() / "resources" / state[each.name]
            target.mkdir(exist_ok=True)
            for file in each.files:  # one by one, so that installing again mends a damaged copy
                (target / file.path).parent.mkdir(parents=True, exist_ok=True)
                (scratch / each.name / file.path).replace(target / file.path)
        _switch_to(state, scratch, progress)
    return [each.name for each in wanted]


def remove(names: Iterable[str], progress: Progress = no_progress) -> None:
    gone = {resource(name).name for name in names}
    with _alone(progress) as scratch:
        _switch_to({name: folder for name, folder in installed().items() if name not in gone}, scratch, progress)
