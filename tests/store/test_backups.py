import shutil
from datetime import datetime, timedelta

import pytest
from helpers import add, ask, texts, zero_page

from annotator.base.errors import AnnotatorError, Damaged
from annotator.project.project import Project
from annotator.project.safety import backups
from annotator.project.team import merging, packets
from annotator.store.safety.backups import worth_keeping


def records(path):
    with Project(path) as project:
        return list(project.records())


def work(project, numbers):
    for number in numbers:
        project.confirm({"taiwanese": "欲", "readings": ["bueh4"], "mandarin": f"{number}" + "要" * 40})


def test_backups_roll_and_restore_even_a_damaged_project(project):
    add(project, "我")
    made = [backups.back_up(project.path) for _ in range(7)]
    assert backups.backups(project.path) == made[:1:-1]
    add(project, "你").close()
    backups.restore(project.path, made[-1])
    for backup, expected in ((None, ["我"]), (backups.backups(project.path)[0], ["我", "你"])):
        if backup:
            project.path.write_bytes(b"ruined" * 999)
            backups.restore(project.path, backup)
        with Project(project.path) as restored:
            assert texts(restored, "taiwanese") == expected


def test_daily_and_weekly_backups_are_kept():
    last, kept = datetime(2026, 3, 29, 23), set()  # a Sunday
    for hours in reversed(range(24 * 90)):
        kept = worth_keeping([*kept, last - timedelta(hours=hours)])
    ages = sorted((last - each) // timedelta(hours=1) for each in kept)
    assert ages == [0, 1, 2, 3, 4, *range(24, 24 * 7, 24), *range(168, 168 * 8, 168)]


def test_damage_stops_the_rotation_and_is_reported(project, annotator):
    add(project, "我")
    made = [backups.back_up(project.path) for _ in range(5)]
    project.close()
    zero_page(project.path, "rejects")
    code, printed = annotator("backup", project.path)
    assert code and "is damaged" in printed and "--recover" in printed
    assert sorted(made[0].parent.iterdir()) == made
    assert "is damaged" in annotator("search", project.path, "我")[1]


def test_a_damaged_backup_is_not_restored(project, annotator):
    good, bad = backups.back_up(add(project, "我").path), backups.back_up(add(project, "你").path)
    zero_page(bad, "imported")
    code, printed = annotator("backup", project.path, "--restore", bad)
    assert code and "nothing was restored" in printed and texts(project, "taiwanese") == ["我", "你"]
    assert backups.newest_sound(project.path) == good


def test_whichever_page_is_zeroed_it_is_noticed_and_little_is_lost(project, tmp_path):
    add(project, "長" * 3000, "短")
    work(project, range(30))
    backup = backups.back_up(project.path)
    work(project, range(30, 60))
    project.close()
    whole, sound, lossless = records(project.path), project.path.read_bytes(), 0
    for page in range(1, len(sound) // 4096 + 1):
        (path := tmp_path / f"{page}.annotator").write_bytes(sound)
        shutil.copytree(backup.parent, tmp_path / f"{path.name}.backups")
        zero_page(path, number=page)
        try:
            backups.back_up(path)
        except Damaged:
            report = backups.recover(path)
            assert backups.is_sound(path) and backups.made_at(backup) in report
        found = records(path)
        assert found[:32] == whole[:32] and sum(record not in found for record in whole) <= 20
        lossless += found == whole
    assert lossless >= page - 5  # all but the pages that hold the later entries of the log


def test_recovery_with_no_backup_keeps_settings_learning_and_merging(project, annotator, tmp_path):
    (packet,) = packets.split(add(project, "我"), ["A"], 0, tmp_path)
    work(project, range(40))
    project.change_settings({"taiwanese_accent": "northern"})
    with Project(packet) as own:
        own.set_note(1, "註")
    merging.merge(project, [packet])
    whole = list(project.records())
    project.close()
    zero_page(project.path, "changes")  # which hides the whole log from SQLite
    zero_page(project.path, number=1)
    assert "--recover" in annotator("search", project.path, "我")[1]
    assert "no sound backup" in annotator("backup", project.path, "--recover")[1]
    assert len(list(tmp_path.glob("*.backups/*.damaged"))) == 1
    with Project(project.path) as recovered:
        recovered.learn()
        assert list(recovered.records()) == whole and ask(recovered, "readings", taiwanese="欲") == ["bueh4"]
        assert recovered.store.log.settings() == {"taiwanese_accent": "northern"}
        assert not merging.merge(recovered, [packet]).changed


def test_recovery_replaces_neither_a_sound_project_nor_one_with_nothing_left(project):
    add(project, "我").close()
    with pytest.raises(AnnotatorError, match="nothing to recover"):
        backups.recover(project.path)
    project.path.write_bytes(b"ruined" * 999)
    with pytest.raises(AnnotatorError, match="Nothing could be read"):
        backups.recover(project.path)
    assert project.path.read_bytes() == b"ruined" * 999
