import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from helpers import ALL, FIXTURES, add, ask, editor, pipe, request, texts
from sqlite_utils import Database, Migrations

from annotator.base.errors import AnnotatorError
from annotator.project.project import Project
from annotator.project.safety import backups
from annotator.store import schema
from annotator.store.store import Store


def is_whole(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_killing_the_process_loses_nothing_that_was_answered(tmp_path):
    path, answered = tmp_path / "a.annotator", 0
    for wanted in (1, 7, 65):
        with pipe(path) as process:
            process.stdin.write("".join(map(request, range(100))))
            process.stdin.flush()
            answered = [json.loads(process.stdout.readline())["id"] for _ in range(wanted)][-1]
            process.kill()
        with Project(path) as project:
            assert len(confirmed := texts(project, "confirmed")) >= answered and all(confirmed)
            assert is_whole(path) and not project.store.memory.waiting(1, stale=True)


def test_two_processes_on_one_project(tmp_path):
    path = tmp_path / "a.annotator"
    with pipe(path) as first, pipe(path) as second:
        for process in (first, second):
            process.stdin.write("".join(map(request, range(40))))
            process.stdin.close()
        numbers = [json.loads(line)["id"] for process in (first, second) for line in process.stdout]
    assert sorted(numbers) == list(range(1, 81)) and is_whole(path)
    with Project(path) as project:
        assert project.store.memory.recall("", "sandhi") == {"": 80}


def test_what_another_process_teaches_is_seen_at_once(project):
    assert ask(project, "readings", taiwanese="欲") == ["beh4"]
    with Project(project.path) as other:
        other.confirm({"taiwanese": "欲", "readings": ["bueh4"]})
    assert ask(project, "readings", taiwanese="欲") == ["bueh4"]


def test_a_full_disk(project):
    project.confirm({"taiwanese": "我"})
    project.store.db.run(f"PRAGMA max_page_count = {project.store.db.value('PRAGMA page_count')}")
    with pytest.raises(AnnotatorError, match="disk is full"):
        project.confirm({"taiwanese": "欲" * 3000, "readings": ["bueh4"] * 3000})
    assert texts(project, "taiwanese") == ["我"] and is_whole(project.path)
    assert ask(project, "readings", taiwanese="欲") == ["beh4"]


def test_a_read_only_file_can_be_read_and_says_why_it_cannot_be_changed(project, monkeypatch):
    add(project, "我").close()
    before = project.path.read_bytes()
    monkeypatch.setattr("os.access", lambda *_arguments: False)  # permissions do not bind an administrator
    with Project(project.path) as locked:
        assert editor(locked).view(1, ALL).layers
        with pytest.raises(AnnotatorError, match="read-only"):
            editor(locked).confirm_shown(1, ALL)
    assert project.path.read_bytes() == before


def test_other_files_and_newer_projects_are_refused_untouched(tmp_path):
    (tmp_path / "text").write_text("華語,台語")
    Database(tmp_path / "other")["t"].insert({"a": 1})
    Store(tmp_path / "newer", create=True).close()
    later = Migrations("annotator")
    later(name="m999_future")(lambda db: None)
    with closing(Database(tmp_path / "newer")) as db:
        later.apply(db)
    for name, cause in (("text", "not a project"), ("other", "not a project"), ("newer", "newer version")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(AnnotatorError, match=cause):
            Project(tmp_path / name, create=True)
        assert (tmp_path / name).read_bytes() == before


def test_a_migration_is_preceded_by_a_backup_and_is_all_or_nothing(project, monkeypatch):
    add(project, "我").close()
    fails = [True]

    def m900_more(db):
        db.execute("ALTER TABLE pairs ADD COLUMN more")
        if fails and fails.pop():
            raise RuntimeError

    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, m900_more])
    with pytest.raises(RuntimeError):
        Project(project.path)
    with Project(project.path) as upgraded:
        assert texts(upgraded, "taiwanese") == ["我"] and upgraded.store.db.rows("SELECT more FROM pairs")
    assert backups.backups(project.path)[0].stem.endswith("upgrade")


@pytest.mark.parametrize("dump", sorted(FIXTURES.glob("*.annotator")), ids=lambda path: path.stem)
def test_a_project_of_each_released_schema_opens_whole(tmp_path, dump):
    (path := tmp_path / dump.name).write_bytes(dump.read_bytes())
    with Project(path) as project:
        assert list(project.records()) == [
            json.loads(line) for line in dump.with_suffix(".jsonl").read_text(encoding="utf-8").splitlines()
        ]
        (learnt,) = ask(project, "suggestions", taiwanese="我在學校讀冊")
        assert (learnt["new"], learnt["changed"], learnt["reason"]) == ("佇", True, "You corrected this once")
        assert project.undo().action == "note"


def test_each_schema_has_its_fixture():
    assert len(list(FIXTURES.glob("*.annotator"))) == len(schema.MIGRATIONS)


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "from annotator.base.processes import process_pool\n"
        "print('started')\n"
        "with process_pool(1) as pool:\n"
        "    print(pool.submit(abs, -7).result())\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, check=True, timeout=60)
    assert done.stdout.split() == [b"started", b"7"]
