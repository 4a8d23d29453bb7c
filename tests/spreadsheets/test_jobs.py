"""Imports through the API and the pages."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.workbooks import cells_of
from timetabling.domain.jobs.pulse import Pulse
from timetabling.exchange import jobs
from timetabling.exchange.attempts import OVERTAKEN
from timetabling.models import ImportFile, ImportJob, Term


def start(client, name, data, **fields):
    return client.post("/api/imports/", {"files": SimpleUploadedFile(name, data), **fields}).json()


def test_a_new_term_is_previewed_and_then_created_once(admin_client):
    data = admin_client.get("/api/spreadsheets/template/?filled=true").content
    job = start(admin_client, "a.xlsx", data)
    assert (job["ready"], job["name"]) == (True, "Example faculty (synthetic)")
    assert not Term.objects.exists()
    done = admin_client.post(f"/api/imports/{job['id']}/apply/").json()
    assert admin_client.post(f"/api/imports/{job['id']}/apply/").status_code == 400
    assert (done["applied"], done["term"]) == (True, Term.objects.get().pk)
    assert not ImportFile.objects.exists()
    workbook = admin_client.get(f"/api/terms/{done['term']}/workbook/").content
    assert len(cells_of(workbook)["Classes"]) == 9
    assert "already exists" in start(admin_client, "a.xlsx", data)["mistakes"][0]["cause"]


def test_a_workbook_uploads_as_a_term_in_one_call(admin_client, example):
    term = admin_client.post("/api/terms/", {"files": SimpleUploadedFile("a", example)}).json()
    assert (term["name"], term["counts"]["classes"]) == ("Example faculty (synthetic)", 8)


def test_a_question_is_answered_without_uploading_again(admin_client, term):
    rows = b"name,date\nFair,10/11/2027"
    job = start(admin_client, "holidays.csv", rows, term=term.pk, remove_missing=True)
    address = f"/api/imports/{job['id']}"
    assert "10 November 2027" in job["question"]
    assert admin_client.post(f"{address}/apply/").status_code == 400
    job = admin_client.post(f"{address}/check/", {"date_order": "day-first"}).json()
    assert (job["question"], job["changes"][0]["removed"]) == ("", 2)
    assert job["changes"][0]["rows"][-1]["row"] == "Fair · 2027-11-10 · 2027-11-10"


def test_only_what_was_previewed_is_applied(term):
    job = jobs.start_import([("rooms.csv", b"code,seats\nAula,9")], term, remove_missing=True)
    term.rooms.create(code="Added meanwhile", capacity=1)
    jobs.apply_import(job)
    assert (job.applied, job.notes, term.rooms.count()) == (False, [OVERTAKEN], 5)
    assert jobs.apply_import(job).applied
    assert term.rooms.get().capacity == 9


@pytest.mark.django_db(transaction=True)
def test_a_long_import_is_a_job_that_can_be_cancelled(admin_client, example, monkeypatch):
    monkeypatch.setattr(jobs, "LONG_FROM_BYTES", 1000)
    job = jobs.start_import([("a.xlsx", example)])
    page = f"/imports/{job.pk}/"
    assert "No worker is running" in admin_client.get(page).text
    with monkeypatch.context() as patch:
        patch.setattr(Pulse, "must_stop", lambda _: True)
        jobs.run_import(job.pk)
    assert "It was cancelled" in admin_client.get(page).text
    for action in ("check", "apply"):
        assert not Term.objects.exists()
        admin_client.post(f"{page}{action}/")
        assert ImportJob.objects.get().state == "queued"
        jobs.run_import(job.pk)
    assert Term.objects.get().classes.count() == 8


def test_the_pages_keep_text_as_text_and_rows_on_request(admin_client, term):
    file = SimpleUploadedFile("rooms.csv", b"code,seats\n<b>A</b>,9")
    fields = {"files": file, "remove_missing": "on"}
    preview = admin_client.post(f"/terms/{term.pk}/spreadsheets/upload/", fields, follow=True)
    assert "&lt;b&gt;A&lt;/b&gt;" in preview.text and "rows will be removed" in preview.text
    page = preview.request["PATH_INFO"]
    admin_client.post(f"{page}check/", {"remove_missing": "false"})
    assert "Imported into Autumn" in admin_client.post(f"{page}apply/", follow=True).text
    assert term.rooms.count() == 5
