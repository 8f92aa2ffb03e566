"""What many tests do. All sentences in the tests are model-written."""

import itertools
import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

from annotator.project.editor.session import EditorSession
from annotator.project.editor.view import DEFAULT_GROUPS as ALL
from annotator.project.exchange.importing import import_files

_files = itertools.count()
FIXTURES = Path(__file__).parent / "projects"


def add(project, *records):
    """Import pairs, each a record or a Taiwanese text."""
    path = project.path.with_name(f"pairs{next(_files)}.jsonl")
    lines = (json.dumps({"taiwanese": each} if isinstance(each, str) else each) for each in records)
    path.write_text("\n".join(lines), encoding="utf-8")
    report = import_files(project, [path], again=True)
    assert not report.rejected, report.notes
    return project


def editor(project):
    """The one editor on a project, which remembers what is on its screen."""
    if not hasattr(project, "editor_of_tests"):
        project.editor_of_tests = EditorSession(project)
    return project.editor_of_tests


def edit(project, number, function, groups=ALL, **arguments):
    editor(project).view(number, groups)
    return editor(project).edit(number, groups, partial(function, **arguments))


def confirm(project, number, groups=ALL, seconds=0.0):
    editor(project).view(number, groups)
    editor(project).confirm_shown(number, groups, seconds)


def ask(project, want, **pair):
    return project.propose(pair, [want])[want]


def texts(project, *names):
    return [
        tuple(record.get(name, "") for name in names) if len(names) > 1 else record.get(names[0], "")
        for record in project.records()
    ]


def copied(project, path):
    """The project as it now stands, in another file."""
    with closing(sqlite3.connect(path)) as copy:
        project.store.db.raw.backup(copy)
    return path


def zero_page(path, table=None, number=None):
    """Overwrite a page of a closed project: the one with this number, or the first of a table."""
    if table:
        with closing(sqlite3.connect(path)) as connection:
            number = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [table]).fetchone()[0]
    with path.open("r+b") as file:
        file.seek(4096 * (number - 1))
        file.write(bytes(4096))


def pipe(path):
    return subprocess.Popen(
        [sys.executable, "-m", "annotator", "pipe", path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
    )


def request(number):
    return json.dumps({"confirm": {"taiwanese": f"我欲食{number}碗", "sandhi": ["t", "#", "t", "t", "#"]}}) + "\n"
