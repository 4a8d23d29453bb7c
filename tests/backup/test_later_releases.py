"""What one release saves, every later one opens."""

import json
import shutil
from pathlib import Path

import pytest
from django.db import connection
from django.db.migrations import RunSQL
from django.db.migrations.loader import MigrationLoader

from tests.backup.filling import signed_in
from tests.backup.installations import all_rows, installation, succeeding
from tests.backup.reading import events, read_everything
from tests.backup.save_release import RELEASES
from timetabling import migrations
from timetabling.models import Term

STEP = """from django.db import migrations, models
def shout(apps, editor):
    rooms = apps.get_model("timetabling", "Room").objects
    rooms.update(name=models.functions.Upper("name"), term_id=models.F("term_id"))
    rooms.create(term_id=rooms.first().term_id, code="made by a migration", capacity=1)
def fail(apps, editor):
    raise ZeroDivisionError
class Migration(migrations.Migration):
    dependencies = [("timetabling", "{}")]
    operations = [migrations.{}]"""
LATER = (
    "RunPython(shout)",
    "RenameField('room', 'name', 'title')",
    "AddField('room', 'floor', models.IntegerField(default=3))",
)


def later_release(folder, monkeypatch, *operations):
    """The setting that adds these migrations to ours."""
    name = f"migrations_{folder.name}_{len(operations)}"
    package = shutil.copytree(Path(migrations.__file__).parent, folder / name)
    last = max(package.glob("0*.py")).stem
    for number, operation in enumerate(operations, 9000):
        (package / f"{number}_later.py").write_text(STEP.format(last, operation))
        last = f"{number}_later"
    monkeypatch.syspath_prepend(folder)
    return {"MIGRATION_MODULES": {"timetabling": name}}


def rooms():
    with connection.cursor() as cursor:
        cursor.execute("SELECT title, floor FROM timetabling_room ORDER BY id")
        return cursor.fetchall()


@pytest.mark.parametrize("on_postgresql", [False, True])
@pytest.mark.slow
def test_a_backup_is_migrated_forward(saved, tmp_path, monkeypatch, request, on_postgresql):
    url = request.getfixturevalue("postgres_url") if on_postgresql else ""
    with installation(tmp_path / "data", url, **later_release(tmp_path, monkeypatch, *LATER)):
        assert succeeding("restore", saved.path)["migrated"] == len(LATER)
        assert ("AULA", 3) in rooms()
        assert len(rooms()) == len(saved.rows["timetabling_room"]) + 1
    if not url:
        with installation(tmp_path / "data", url):  # the upgrade is taken back
            succeeding("restore", saved.path, "--replace")
            assert all_rows() == saved.rows


@pytest.mark.slow
def test_a_later_release_backs_up_without_migrating_and_fails_whole(saved, tmp_path, monkeypatch):
    data = shutil.copytree(saved.data, tmp_path / "data")
    with installation(data, **later_release(tmp_path, monkeypatch, LATER[0], "RunPython(fail)")):
        succeeding("backup", tmp_path / "before the upgrade")
        with pytest.raises(ZeroDivisionError):
            succeeding("restore", tmp_path / "before the upgrade", "--replace")
        assert all_rows() == saved.rows


@pytest.mark.slow
def test_no_migration_does_what_a_restore_cannot(settings):
    """It makes a backup's tables from the models alone, and migrates within its transaction."""
    settings.MIGRATION_MODULES = {}
    for step in MigrationLoader(None).disk_migrations.values():
        assert step.atomic, step
        assert not any(isinstance(o, RunSQL) and not o.elidable for o in step.operations), step


@pytest.mark.parametrize("path", sorted(RELEASES.glob("*.backup")) or [None], ids=str)
@pytest.mark.slow
def test_what_a_release_saved_is_read_whole(path, request, tmp_path):
    """Until a release is saved, it is this one's."""
    path = path or request.getfixturevalue("saved").path
    expected = json.loads(path.with_suffix(".json").read_text())
    with installation(tmp_path):
        succeeding("restore", path)
        assert {t.name: t.classes.count() for t in Term.objects.all()} == expected["classes"]
        assert all_rows()
        assert events(expected["feed"]) == expected["events"]
        ids, statuses = read_everything(signed_in())
    assert max(statuses.values()) < 500
    assert [kind for kind in ids if not ids[kind]] in ([], ["imports"])  # which have no list
    for kind in ("terms", "versions", "releases"):
        for prefix in ("", "/api"):
            assert {statuses[f"{prefix}/{kind}/{pk}/"] for pk in ids[kind]} == {200}
    assert list(statuses.values()).count(200) > 250
