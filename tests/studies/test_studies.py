"""Maths and Art meet at 9 or at 14. Art can use the Hall or the Studio, and Maths the Annex too."""

import io
from functools import partial
from zipfile import ZipFile

import pytest
from django.apps import apps

from tests.repairs.conftest import version  # noqa: F401
from timetabling.domain import history
from timetabling.domain.jobs import pulse
from timetabling.domain.studies.running import run_study
from timetabling.models import AuditEvent, Edit, StudyJob, StudyTimetable, Term


@pytest.fixture
def term(version, monkeypatch):  # noqa: F811
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)  # the test holds the database
    return version.term


def post(client, term, question, **conditions):
    body = {"term": term.pk, "question": question, "conditions": conditions, "seconds": 1}
    return client.post("/api/studies/", body, "application/json")


@pytest.fixture
def ask(admin_client, term):
    def answer(question, **conditions):
        pk = post(admin_client, term, question, **conditions).json()["id"]
        run_study(pk)
        job = admin_client.get(f"/api/studies/{pk}/").json()
        assert job["error"] == ""
        assert job["answer"]["sentence"] in admin_client.get(f"/studies/{pk}/").text.replace(
            "&#x27;", "'"
        )
        return job

    return answer


def rooms(term, *names):
    return [term.rooms.get(name=name).pk for name in names]


def everything_else():
    models = set(apps.get_app_config("timetabling").get_models(include_auto_created=True))
    models -= {AuditEvent, StudyJob, StudyTimetable}
    return {model: list(model._base_manager.order_by("pk").values()) for model in models}


def test_a_scenario_changes_no_row_of_the_term(ask, term):
    before = everything_else()
    closed, offered = rooms(term, "Annex"), rooms(term, "Studio")
    job = ask("combined", rooms=closed, ends_at="13:00", growth=10, candidates=offered)
    assert job["result"]["points"][-1]["given_up"] == ["Studio"]
    assert everything_else() == before


def test_closing_a_building_is_costed_by_criterion(ask, term, admin_client):
    building = term.buildings.create(code="Old", name="Old")
    term.rooms.filter(name="Hall").update(building=building)
    job = ask("close", buildings=[building.pk])
    baseline, (point,) = job["result"]["baseline"], job["result"]["points"]
    assert (baseline["seats"], point["seats"]) == (75, 35)
    assert sum(point["costs"].values()) == point["total"] > baseline["total"]
    for number, room in enumerate(["Hall", "Annex"]):
        listed = admin_client.get(f"/api/studies/{job['id']}/timetable/?point={number}&room={room}")
        (row,) = listed.json()["results"]
        assert (row["name"], row["days"], row["start"]) == ("Maths", ["Mon", "Wed"], "9:00")


def test_what_cannot_be_placed_is_named(ask, term):
    job = ask("close", rooms=rooms(term, "Hall", "Studio"))
    assert job["answer"]["sentence"].startswith("1 class could not be placed.")
    assert job["answer"]["proven"]
    assert [one["name"] for one in job["result"]["points"][0]["unplaced"]] == ["Art"]


@pytest.mark.parametrize(
    "question", ["seats", "periods", "seats-quality", "periods-quality", "seats-periods"]
)
def test_the_fewest_and_the_curves(ask, question):
    job = ask(question)
    first = job["result"]["points"][0]
    assert (first["seats"], first["unplaced"]) == (25 if "seats" in question else 75, [])
    assert job["answer"]["sentence"].startswith("Every class fits")


def test_a_result_outlives_the_rows_until_it_is_deleted(ask, term, admin_client):
    term.classes.filter(name="Art").update(name="=Art")
    job = ask("give-up", candidates=rooms(term, "Studio", "Annex"))
    assert (job["edits_since"], len(job["result"]["points"][-1]["given_up"])) == (0, 2)
    history.record(term, None, Edit.Action.REMOVED, term.rooms.first())
    term.rooms.all().delete()
    address = f"/api/studies/{job['id']}/"
    assert admin_client.get(address).json() == job | {"edits_since": 1}
    page = admin_client.get(f"/studies/{job['id']}/timetable/?point=0&room=Studio").text
    assert "edited once" in page
    assert 'data-starts="540"' in page
    book = ZipFile(io.BytesIO(admin_client.get(f"{address}download/").content))
    assert b"<t>=Art</t>" in book.read("xl/sharedStrings.xml")
    assert admin_client.delete(address).status_code == 204
    assert not StudyTimetable.objects.exists()


def test_bad_conditions_are_named(admin_client, term):
    other = Term.objects.create(name="Other", starts_on=term.starts_on, ends_on=term.ends_on)
    foreign = other.rooms.create(code="X", name="X", capacity=5)
    empty = term.buildings.create(code="Shed", name="Shed")
    send = partial(post, admin_client, term)
    for refusal, words in (
        (send("close"), "Nothing would change"),
        (send("close", rooms=[foreign.pk]), "Choose among"),
        (send("close", buildings=[empty.pk]), "No room belongs"),
        (send("seats", growth=10), "does not take it"),
        (send("end-early", ends_at="0:00"), "such as 16:00"),
        (post(admin_client, other, "seats"), "no classes"),
    ):
        assert refusal.status_code == 400
        assert words in refusal.text
    assert not StudyJob.objects.exists()


def test_a_stopped_study_says_so(admin_client, term):
    pk = post(admin_client, term, "seats").json()["id"]
    job = admin_client.post(f"/api/studies/{pk}/stop/").json()
    assert job["answer"]["sentence"] == "It was stopped before it had an answer."
    assert admin_client.get(f"/api/studies/{pk}/download/").status_code == 404


def test_rooms_of_one_name_are_told_apart(ask, term, admin_client):
    term.rooms.update(name="Room")
    job = ask("growth", growth=10)
    rows = admin_client.get(f"/api/studies/{job['id']}/timetable/").json()["results"]
    assert [row["rooms"] for row in rows] == [["Room (1)"], ["Room (2)"]]


def test_a_full_course_is_told_of_and_breaks_no_rule(ask, term, admin_client):
    term.classes.filter(name="Maths").update(limit=1)
    wanted = term.students.get().demands.get().offering
    term.students.create(code="2", name="Yan").demands.create(offering=wanted)
    job = ask("close", rooms=rooms(term, "Annex"))
    (point,) = job["result"]["points"]
    assert (point["broken_rules"], point["unseated"]) == (0, 1)
    assert job["answer"]["sentence"].startswith("Every class still fits.")
    assert job["answer"]["sentence"].endswith("1 student lacks a seat in a requested course.")
    assert "Students without a seat" in admin_client.get(f"/studies/{job['id']}/").text


@pytest.mark.parametrize("what", ["closure", "absence"])
@pytest.mark.parametrize(
    ("dates", "unplaced"),
    [(1 << 7, []), (1 << 7 | 1 << 14, ["Maths"]), (None, ["Maths"])],
    ids=["one-date", "two-weeks", "weekly"],
)
def test_a_single_date_does_not_bar_the_regular_week(ask, term, what, dates, unplaced):
    hall, oak = term.rooms.get(name="Hall"), term.instructors.get()
    blocks = hall.closures if what == "closure" else oak.absences
    blocks.create(days=1, start=0, length=288, dates=dates)
    job = ask("combined", rooms=rooms(term, "Annex"), ends_at="13:00")
    assert [one["name"] for one in job["result"]["points"][0]["unplaced"]] == unplaced


def test_a_single_date_that_the_version_avoids_still_counts(ask, term):
    term.rooms.get(name="Annex").closures.create(days=127, start=0, length=288, dates=127 << 7)
    job = ask("close", rooms=rooms(term, "Hall"))
    assert [one["name"] for one in job["result"]["points"][0]["unplaced"]] == ["Maths"]
