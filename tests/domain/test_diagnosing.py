"""The search for a contradiction as a job, through the pages and the API."""

import pytest

from tests import factories as f
from timetabling.domain.checks.diagnosing import run_diagnosis, start_diagnosis
from timetabling.domain.jobs import lifecycle as jobs
from timetabling.domain.jobs.pulse import Pulse

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def no_worker(monkeypatch):
    monkeypatch.setattr(jobs.broker, "send", lambda *_: True)


@pytest.fixture
def term():
    """Two classes that must share their only room and their time."""
    term = f.make_term()
    f.make_room(term, "Aula")
    classes = [f.make_lecture(term, code) for code in ("ART", "BIO", "CHE")]
    f.make_rule(term, "Overlap", *classes[:2])
    return term


def finished(job):
    run_diagnosis(job.pk)
    job.refresh_from_db()
    return job


def test_a_contradiction_is_shown_in_words(term, admin_client):
    refused = admin_client.post(f"/terms/{term.pk}/diagnose/", {"seconds": 0})
    assert "greater than or equal to 1" in refused.text
    address = admin_client.post(f"/terms/{term.pk}/diagnose/", {"seconds": 4}).url
    assert "No worker is running" in admin_client.get(address).text
    job = finished(term.diagnoses.get())
    page = admin_client.get(address).text
    assert "ART and BIO must overlap in time" in page
    assert f'href="/classes/{term.classes.first().pk}/"' in page
    found = admin_client.get(f"/api/diagnoses/{job.pk}/").json()
    assert (found["state"], found["verdict"], found["minimal"]) == ("done", "contradiction", True)
    assert [item["name"] for item in found["classes"]] == ["ART", "BIO"]
    assert found["rules"][0]["message"] == "Room Aula holds one class at a time"


def test_another_room_mends_it(term, admin_client):
    f.make_room(term, "Lab")
    assert admin_client.post("/api/diagnoses/", {"term": term.pk}).status_code == 201
    assert finished(term.diagnoses.get()).verdict == "possible"


def test_cancelling(term, admin_client, monkeypatch):
    stopped = admin_client.post(f"/api/diagnoses/{start_diagnosis(term).pk}/stop/")
    assert stopped.json()["state"] == "stopped"
    monkeypatch.setattr(Pulse, "must_stop", lambda _: True)
    job = finished(start_diagnosis(term))
    assert (job.state, job.verdict) == ("stopped", "undecided")


def test_a_term_without_classes_fails_with_the_reason():
    assert "no classes" in finished(start_diagnosis(f.make_term())).error
