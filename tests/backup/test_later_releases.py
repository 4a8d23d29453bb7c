"""What one release saves, every later one opens."""

import json
import shutil
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest
from django.db import connection
from django.db.migrations import RunSQL
from django.db.migrations.loader import MigrationLoader
from django.test import Client

from tests.backup.comparing import lost_answers, lost_rows
from tests.backup.filling import signed_in
from tests.backup.installations import all_rows, installation, succeeding
from tests.backup.reading import answers, at, events, read_everything, schema
from tests.backup.save_release import RELEASES
from timetabling import migrations
from timetabling.models import SolveJob
from timetabling.schema import migrate

STEP = """from django.db import migrations, models
def shout(apps, editor):
    rooms = apps.get_model("timetabling", "Room").objects
    rooms.update(name=models.functions.Upper("name"), term_id=models.F("term_id"))
    rooms.create(term_id=rooms.first().term_id, code="made by a migration", capacity=1)
def forget(apps, editor):
    apps.get_model("timetabling", "Enrollment").objects.first().delete()
    apps.get_model("timetabling", "Student").objects.update(name="")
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


def test_a_later_release_backs_up_without_migrating_and_fails_whole(saved, tmp_path, monkeypatch):
    data = shutil.copytree(saved.data, tmp_path / "data")
    with installation(data, **later_release(tmp_path, monkeypatch, LATER[0], "RunPython(fail)")):
        succeeding("backup", tmp_path / "before the upgrade")
        with pytest.raises(ZeroDivisionError):
            succeeding("restore", tmp_path / "before the upgrade", "--replace")
        assert all_rows() == saved.rows


def test_no_migration_does_what_a_restore_cannot(settings):
    """It makes a backup's tables from the models alone, and migrates within its transaction."""
    settings.MIGRATION_MODULES = {}
    for step in MigrationLoader(None).disk_migrations.values():
        assert step.atomic, step
        assert not any(isinstance(o, RunSQL) and not o.elidable for o in step.operations), step


@pytest.fixture(params=sorted(RELEASES.glob("*.backup")), ids=lambda path: path.stem)
def release(request):
    return request.param


def test_this_release_has_been_saved():
    assert (RELEASES / f"{version('termplan')}.backup").exists(), "run tests.backup.save_release"


def unpacked(release, directory):
    """The database of its data directory."""
    shutil.unpack_archive(release.with_suffix(".zip"), directory)
    return directory / "termplan.sqlite3"


@pytest.fixture(params=["data directory", "backup"])
def upgraded(request, release, tmp_path):
    """The database that this release makes of what that one left."""
    data = tmp_path / "upgraded"
    if request.param == "backup":
        with installation(data):
            succeeding("restore", release)
    else:
        unpacked(release, data)
    with installation(data):
        migrate()
        yield data / "termplan.sqlite3"


def test_every_value_that_a_release_stored_is_kept(release, upgraded, tmp_path):
    assert lost_rows(unpacked(release, tmp_path / "old"), upgraded) == set()


def test_a_releases_tables_become_those_of_a_new_installation(release, tmp_path):
    """It fails if a migration is edited after its release."""
    unpacked(release, tmp_path / "old")
    found = []
    for name in ("old", "new"):
        with installation(tmp_path / name):
            migrate()
            found.append(schema())
    assert found[0] == found[1]


def test_what_a_release_saved_is_read_as_it_was(release, upgraded):
    expected = json.loads(release.with_suffix(".json").read_text())
    with at(expected["at"]):
        client = signed_in()
        assert lost_answers(expected["answers"], answers(client, expected["answers"])) == []
        assert events(expected["feed"]) == expected["events"] != {}
        token = {"Authorization": f"Token {expected['token']}"}
        assert Client().get("/api/me/", headers=token).status_code == 200
        browser = Client()
        browser.cookies["sessionid"] = expected["session"]
        assert browser.get("/").status_code == 200
        ids, statuses = read_everything(client)
        interrupted = SolveJob.objects.get(state="queued")
        assert client.post(f"/api/solves/{interrupted.pk}/stop/").status_code == 200
    assert SolveJob.objects.get(pk=interrupted.pk).version.placements.exists()  # its saved best
    assert max(statuses.values()) < 500
    assert [kind for kind in ids if not ids[kind]] in ([], ["imports"])  # which have no list
    for kind in ("terms", "versions", "releases"):
        for prefix in ("", "/api"):
            assert {statuses[f"{prefix}/{kind}/{pk}/"] for pk in ids[kind]} == {200}
    assert list(statuses.values()).count(200) > 250


@pytest.mark.slow
def test_a_migration_that_loses_something_is_found_out(saved, tmp_path, monkeypatch):
    """The rooms' table is rebuilt on the way, and must keep its counter."""
    careless = ("RunPython(forget)", "RemoveField('release', 'note')", *LATER[1:])
    old, new = (unpacked(saved.path, tmp_path / name) for name in ("old", "new"))
    with installation(new.parent, **later_release(tmp_path, monkeypatch, *careless)):
        migrate()
    lost = {"timetabling_enrollment", "timetabling_student.name", "timetabling_release.note"}
    assert lost_rows(old, new) == lost | {"timetabling_room.name"}
    renamed = {"timetabling_room": "SELECT *, title AS name FROM timetabling_room"}
    assert lost_rows(old, new, renamed) == lost
    with closing(sqlite3.connect(new, isolation_level=None)) as database:
        database.execute("UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'timetabling_room'")
    assert lost_rows(old, new, renamed) == lost | {"the counter of timetabling_room"}


def test_answers_may_grow_and_be_reworded_but_not_change():
    old = {"rooms": [{"seats": 9, "code": "A", "why": "Too small", "note": None}]}
    grown = {"rooms": [old["rooms"][0] | {"why": "Not large enough", "floor": 1}]}
    assert lost_answers(old, grown) == []
    assert len(lost_answers(old, {"rooms": [{"seats": 8, "code": "B", "why": ""}]})) == 4
    assert lost_answers(old, {"rooms": []})
