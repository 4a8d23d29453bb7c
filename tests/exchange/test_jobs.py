"""UniTime's files and problem files as jobs, and what every import leaves in the history."""

import threading

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from frontend.import_results import PAGES
from tests import college
from tests.unitime.files import edited, files
from timetabling import models as m
from timetabling.domain.jobs import noticeboard, pulse
from timetabling.exchange import attempts, jobs
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.exchange.unitime.changes import LABELS

PROBLEM = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]


def post(client, named, address="/api/imports/", **fields):
    sent = [SimpleUploadedFile(name, data) for name, data in named]
    return client.post(address, {"files": sent, **fields}, follow=True)


@pytest.mark.parametrize("named", [PROBLEM, files()], ids=["problem", "unitime"])
def test_a_preview_leaves_nothing_and_is_then_applied(admin_client, named):
    job = post(admin_client, named, name="Autumn").json()
    assert job["ready"] and not m.Term.objects.exists()
    assert "Ready to create Autumn" in admin_client.get(f"/imports/{job['id']}/").text
    done = admin_client.post(f"/api/imports/{job['id']}/apply/").json()
    term = m.Term.objects.get(pk=done["term"])
    assert term.classes.count() == job["report"]["created"]["classes"] > 0
    assert done["report"]["timetables"] == [term.timetables.get().pk]
    edit = term.edits.get()
    assert (edit.author, edit.action) == ("admin", "imported")
    assert ["Classes", "", f"{term.classes.count()} added"] in edit.changes
    rooms = reverse("rooms", args=[term.pk])
    assert f'<a href="{rooms}">Rooms</a></th>' in admin_client.get(f"/imports/{job['id']}/").text


def test_every_table_has_a_page_for_its_results():
    for table in (*LABELS, *(sheet.table for sheet in ALL_SHEETS)):
        assert reverse(PAGES[table], args=[1])


def test_unitime_files_are_not_applied_to_a_term_that_has_changed(draft):
    job = jobs.start_import(files("staff"), draft.term)
    draft.term.instructors.create(code="T1")
    jobs.apply_import(job)
    assert (job.applied, job.notes) == (False, [attempts.OVERTAKEN])
    assert not draft.term.instructors.filter(code="T2").exists()
    assert jobs.apply_import(job).applied


def test_the_history_has_changed_cells_and_no_import_that_changes_nothing(draft, admin_user):
    room = draft.term.rooms.first()
    table = [("rooms.csv", f"code,seats\n{room.code},999".encode())]
    for _ in range(2):
        jobs.start_import(table, draft.term, admin_user, apply=True)
    counts, cell = draft.term.edits.get(label="rooms.csv").changes
    assert (counts, cell[1:]) == (["Rooms", "", "1 changed"], [str(room.capacity), "999"])


def test_sheets_with_errors_are_not_applied_at_once(draft):
    job = jobs.start_import([("rooms.csv", b"code,seats\nA,many")], draft.term, apply=True)
    assert (job.applied, job.mistake_count, job.notes) == (False, 1, [])


def test_a_problem_file_does_not_go_into_a_term(admin_client, draft):
    page = post(admin_client, PROBLEM, f"/terms/{draft.term_id}/spreadsheets/upload/")
    assert "A problem file makes a new term" in page.text


@pytest.mark.django_db(transaction=True)
def test_a_long_import_with_a_bad_value_fails_whole(admin_client, monkeypatch):
    monkeypatch.setattr(jobs, "LONG_FROM_BYTES", 100)
    bad = [*files("session rooms"), edited("offerings", 'limit="10"', 'limit="ten"')]
    assert "No worker is running" in post(admin_client, bad, "/terms/upload/").text
    job = m.ImportJob.objects.get()
    jobs.run_import(job.pk)
    assert "offerings.xml, line" in admin_client.get(f"/imports/{job.pk}/").text
    assert not m.Term.objects.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("named", [PROBLEM, files("rooms offerings")], ids=["problem", "unitime"])
def test_an_import_is_watched_and_cancelled_while_it_writes(admin_client, monkeypatch, named):
    monkeypatch.setattr(jobs, "LONG_FROM_BYTES", 100)
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 0.01)
    job, finish = post(admin_client, named, apply=True).json(), attempts.finish_import
    address, seen = f"/api/imports/{job['id']}/", []

    def planner():
        while not (shown := admin_client.get(address).json())["done"]:
            pass
        seen.extend([shown, admin_client.post(f"{address}stop/").json()])
        connection.close()

    def finish_when_stopped(*arguments):
        thread = threading.Thread(target=planner, daemon=True)
        thread.start()
        thread.join(60)
        for _ in range(50_000):  # until the request is noticed
            assert m.Class.objects.exists()
        return finish(*arguments)

    monkeypatch.setattr(attempts, "finish_import", finish_when_stopped)
    jobs.run_import(job["id"])
    assert seen[0]["state"] == "running" and 0 < seen[0]["done"] <= seen[0]["total"]
    assert seen[1]["stop_requested"]
    assert admin_client.get(address).json()["state"] == "stopped"
    assert not (m.Term.objects.exists() or noticeboard.posting())
