"""What cannot be restored is refused in words, and changes nothing."""

import gzip
import json
import os
import shutil

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from solver import InputError
from tests.backup.installations import installation, succeeding, termplan
from timetabling.backup import saving
from timetabling.backup.file import checked_header


def edited(change):
    """A file whose checksum is right, and whose lines are not."""

    def spoil(data):
        lines = [json.loads(line) for line in gzip.decompress(data).splitlines()]
        change(lines)
        text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
        return gzip.compress(text.encode(), 1)

    return spoil


def with_header(**changes):
    return edited(lambda lines: lines[0].update(changes))


def without_migration(name):
    return edited(lambda lines: lines[0]["migrations"].remove(["auth", name]))


def with_first_room(change):
    return edited(lambda lines: change(rows_of(lines, "timetabling_room")[0]))


def rows_of(lines, table):
    headings = ((at, line) for at, line in enumerate(lines) if isinstance(line, dict))
    return next(lines[at + 1] for at, line in headings if line.get("table") == table)


LATER = ["timetabling", "9999_later"]
STRAY = {"table": "stray", "columns": [], "last_id": None}
SPOILED = {
    "empty": (lambda _: b"", "not a Termplan backup"),
    "unpacked": (gzip.decompress, "without unpacking"),
    "another archive": (lambda _: gzip.compress(b"x" * 99), "not a Termplan backup"),
    "half": (lambda data: data[: len(data) // 2], "cut short"),
    "less its last byte": (lambda data: data[:-1], "cut short"),
    "a wrong checksum": (lambda data: data[:-8] + bytes(4) + data[-4:], "damaged"),
    "a later format": (with_header(version=2), "Upgrade Termplan"),
    "no time": (with_header(made_at=None), "damaged"),
    "an empty key": (with_header(files={"secret-key": " "}), "without its secret key"),
    "half a character": (with_header(files={"secret-key": "\ud800"}), "damaged"),
    "no migrations": (with_header(migrations=[]), "without its migrations"),
    "a lost migration": (without_migration("0001_initial"), "without some of its migrations"),
    "a short row": (with_first_room(list.pop), "not as its"),
    "a vast number": (with_first_room(lambda row: row.__setitem__(0, 2**64)), "not as its"),
    "two in one": (lambda data: data * 2, "followed by something else"),
    "a later schema": (edited(lambda lines: lines[0]["migrations"].append(LATER)), "Upgrade"),
    "a stray table": (edited(lambda lines: lines.insert(len(lines) // 2, STRAY)), "not as its"),
    "no last line": (edited(list.pop), "cut short"),
    "a lost row": (edited(lambda lines: rows_of(lines, "timetabling_room").pop()), "of its rows"),
    "a changed id": (with_first_room(lambda row: row.__setitem__(0, 999)), "foreign key"),
}


@pytest.fixture
def data(saved, tmp_path):
    with installation(shutil.copytree(saved.data, tmp_path / "data")):
        (tmp_path / "data" / "secret-key").write_text("the key that was here")
        yield tmp_path / "data"


def state_of(data):
    connection.ensure_connection()
    files = {p.name: p.read_bytes() for p in data.iterdir() if p.is_file() and "sql" not in p.name}
    return files, list(connection.connection.iterdump())


@pytest.mark.parametrize("how", SPOILED)
def test_a_spoiled_file_changes_nothing(saved, data, tmp_path, how):
    spoil, words = SPOILED[how]
    (path := tmp_path / "spoiled").write_bytes(spoil(saved.path.read_bytes()))
    before, refused = state_of(data), termplan("restore", path, "--replace")
    assert refused.exit_code == 2
    assert refused.stderr.startswith(f"{path}: ") and words in refused.stderr
    assert state_of(data) == before


def test_a_flipped_bit_is_noticed_anywhere(saved, tmp_path):
    data, path = saved.path.read_bytes(), tmp_path / "flipped"
    for at in range(10, len(data), len(data) // 40):  # gzip's first ten bytes say nothing of ours
        path.write_bytes(data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :])
        with pytest.raises(InputError):
            checked_header(path)


def test_a_file_cut_anywhere_is_noticed(saved, tmp_path):
    data, path = saved.path.read_bytes(), tmp_path / "cut"
    for length in (*range(30), *range(30, len(data), len(data) // 20), len(data) - 8):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=r"cut short|not a Termplan backup"):
            checked_header(path)


def test_a_pipe_is_not_called_damaged(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(pipe, "r+b", buffering=0), pytest.raises(InputError, match="from a pipe"):
        checked_header(pipe)


def test_existing_data_is_replaced_only_when_asked(saved, data):
    before, refused = state_of(data), termplan("restore", saved.path)
    assert refused.exit_code == 2
    assert f"terms: {len(saved.held['classes'])}" in refused.stderr
    assert state_of(data) == before


def test_a_backup_writes_over_nothing_but_a_backup(data, tmp_path):
    named = succeeding("backup", tmp_path)["file"]
    assert "The file exists" in termplan("backup", named).stderr
    assert "The file exists" in termplan("backup", data / "termplan.sqlite3", "--replace").stderr
    assert "cannot be written" in termplan("backup", tmp_path / "no folder" / "file").stderr
    assert "no such folder" in termplan("backup", f"{tmp_path}/nightly/").stderr
    assert not (tmp_path / "nightly").exists()


def test_a_backup_that_fails_leaves_the_earlier_one(saved, data, tmp_path, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    (folder := tmp_path / "backups").mkdir()
    path = shutil.copy(saved.path, folder)
    monkeypatch.setattr(saving, "for_file", fill_the_disk)
    assert "No space left" in termplan("backup", path, "--replace").stderr
    assert [file.read_bytes() for file in folder.iterdir()] == [saved.path.read_bytes()]


def test_a_first_start_that_was_cut_short_is_not_in_the_way(saved, tmp_path):
    with installation(tmp_path):
        MigrationRecorder(connection).ensure_schema()
        assert succeeding("restore", saved.path)["terms"] == len(saved.held["classes"])


def test_a_database_that_is_not_termplans_is_left_alone(saved, tmp_path):
    with installation(tmp_path), connection.cursor() as cursor:
        assert "holds no Termplan installation" in termplan("backup", tmp_path / "file").stderr
        cursor.execute("CREATE TABLE auth_user (id)")
    with installation(tmp_path):
        assert "another application's" in termplan("restore", saved.path, "--replace").stderr
