"""A backup holds everything, and moves it between the two databases."""

import shutil
import sqlite3
import stat
from contextlib import closing
from urllib.parse import urlsplit

import psycopg
import pytest
from django.db import connection
from django.test import Client

from tests.backup.filling import signed_in
from tests.backup.installations import all_rows, installation, models, succeeding, termplan
from tests.backup.reading import events
from timetabling.backup import saving
from timetabling.backup.values import KINDS, kind_of
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.models import Edit, Letter, Notice, Room, SolveJob, Term
from timetabling.schema import create_tables_at_once

# What a restore drops, and Django's permissions, which Termplan's roles do not use.
UNFILLED = {"timetabling_liveworker", "timetabling_letter", "auth_group", "auth_group_permissions"}
UNFILLED |= {"auth_user_groups", "auth_user_user_permissions"}


@pytest.fixture
def original(saved, tmp_path):
    return shutil.copytree(saved.data, tmp_path / "original")


def test_the_sample_has_rows_in_every_table(saved):
    empty = {table for table, rows in saved.rows.items() if not rows}
    assert empty <= UNFILLED, f"In tests/backup/filling.py, fill {sorted(empty - UNFILLED)}"


def test_every_kind_of_column_has_its_conversion():
    assert {kind_of(f) for model in models() for f in model._meta.concrete_fields} <= KINDS.keys()


def assert_users_notice_nothing(held):
    assert events(held["feed"]) == held["events"] != {}
    assert (
        Client()
        .get("/api/me/", headers={"Authorization": f"Token {held['token']}"})
        .json()["username"]
    )
    browser = Client()
    browser.cookies["sessionid"] = held["session"]
    assert browser.get("/").status_code == 200
    assert 'type="password"' in Client().get(urlsplit(held["invitation"]).path, follow=True).text
    assert signed_in().get("/").status_code == 200


def test_it_goes_to_postgresql_and_back_whole(saved, original, tmp_path, postgres_url):
    first, second = tmp_path / "first", tmp_path / "second"
    with installation(original):
        term = Term.objects.earliest("pk")
        gone = term.rooms.create(code="gone", capacity=1).pk
        Room.objects.filter(pk=gone).delete()
        Room.objects.filter(pk=term.rooms.first().pk).update(x=float("inf"), y=0.1 + 0.2)
        (original / "demo-loaded").touch()
        rows = all_rows()
        succeeding("backup", first)
        assert all_rows() == rows
    assert stat.S_IMODE(first.stat().st_mode) == 0o600
    assert any(row["at"].microsecond for row in rows["timetabling_edit"])

    with installation(tmp_path / "there", postgres_url):
        create_tables_at_once()  # as a first start leaves it
    for name, url, source in (("there", postgres_url, first), ("back", "", second)):
        with installation(tmp_path / name, url):
            assert succeeding("restore", source)["terms"] == len(saved.held["classes"])
            assert all_rows() == rows
            assert set(connection.introspection.table_names()) == {*rows, "django_migrations"}
        assert (tmp_path / name / "demo-loaded").exists()
        assert stat.S_IMODE((tmp_path / name / "secret-key").stat().st_mode) == 0o600
        with installation(tmp_path / name, url):  # as a new process would, with the restored key
            succeeding("backup", second, "--replace")
            assert term.rooms.create(code="new", capacity=1).pk == gone + 1
            assert_users_notice_nothing(saved.held)


@pytest.mark.parametrize("on_postgresql", [False, True])
def test_what_others_write_meanwhile_is_left_out_whole(
    saved, tmp_path, request, monkeypatch, on_postgresql
):
    url = request.getfixturevalue("postgres_url") if on_postgresql else ""
    last_id, path = saving.last_id, tmp_path / "meanwhile"

    def write_between_tables(model):
        if model._meta.db_table == "timetabling_edit":
            file = tmp_path / "live" / "termplan.sqlite3"
            with closing(psycopg.connect(url) if url else sqlite3.connect(file, 0)) as other:
                other.execute("DELETE FROM timetabling_edit")
                other.commit()
        return last_id(model)

    with installation(tmp_path / "live", url):
        rows = succeeding("restore", saved.path)["rows"] + 1  # its entry in the audit log
        monkeypatch.setattr(saving, "last_id", write_between_tables)
        assert succeeding("backup", path)["rows"] == rows
        assert not Edit.objects.exists()


def test_what_postgresql_refuses_is_listed_or_mended(original, tmp_path, postgres_url):
    path = tmp_path / "odd"
    with installation(original):
        room, edit = Room.objects.filter(name="Aula").first().pk, Edit.objects.first().pk
        Room.objects.filter(pk=room).update(name="é" * 256, capacity=2**31)
        Edit.objects.filter(pk=edit).update(label="a\0b", changes=[["\0", "\ud800", "\\u0000 🎓"]])
        succeeding("backup", path)
    with installation(tmp_path / "there", postgres_url):
        refused = termplan("restore", path)
        assert refused.exit_code == 2
        assert f"timetabling_room, row {room} ('1'): name has 256 characters" in refused.stderr
        assert f"timetabling_edit, row {edit}: label holds a null character" in refused.stderr
        assert connection.introspection.table_names() == []
        assert len(succeeding("restore", path, "--mend")["mended"]) == 4
        assert Room.objects.values_list("name", "capacity").get(pk=room) == ("é" * 255, 2**31 - 1)
        mended = Edit.objects.values_list("label", "changes").get(pk=edit)
        assert mended == ("a\ufffdb", [["\ufffd", "\ufffd", "\\u0000 🎓"]])
        with psycopg.connect(postgres_url):
            assert "Stop Termplan" in termplan("restore", path, "--replace").stderr


def test_running_jobs_go_back_to_the_queue_and_no_mail_goes_twice(original, tmp_path):
    with installation(original):
        SolveJob.objects.update(state="running", finished_at=None)
        Notice.objects.update(state="waiting")
        Letter.objects.create(kind=Letter.Kind.RESET)
        succeeding("backup", tmp_path / "busy")
        succeeding("restore", tmp_path / "busy", "--replace")
        recover_abandoned()
        assert set(SolveJob.objects.values_list("state", flat=True)) == {"queued"}
        assert set(Notice.objects.values_list("state", flat=True)) == {"failed"}
        assert not Letter.objects.exists()


def test_a_secret_key_of_the_environment_that_differs_is_pointed_out(saved, tmp_path, monkeypatch):
    monkeypatch.setenv("TERMPLAN_SECRET_KEY", "another")
    with installation(tmp_path):
        assert "TERMPLAN_SECRET_KEY differs" in termplan("restore", saved.path).stderr
    assert (tmp_path / "secret-key").read_text() == saved.key
