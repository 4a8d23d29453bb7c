import base64
from datetime import timedelta
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from tests import college
from timetabling.domain.solves.running import run_solve
from timetabling.models import Class, Room, Term

JSON = "application/json"


def basic(password):
    return {"Authorization": "Basic " + base64.b64encode(f"admin:{password}".encode()).decode()}


@pytest.mark.django_db(transaction=True)
def test_from_a_file_to_a_published_timetable_with_a_token(client, admin_user):
    token = client.post("/api/token/", headers=basic("password")).json()["token"]
    signed = {"headers": {"Authorization": f"Token {token}"}}
    file = SimpleUploadedFile("college.xml", college.problem_file())
    term = client.post("/api/terms/", {"files": file, "name": "Spring"}, **signed).json()
    assert term["counts"]["classes"] == 5

    job = client.post("/api/solves/", {"term": term["id"], "seconds": 1}, JSON, **signed).json()
    assert job["state"] == "queued"
    run_solve(job["id"])
    job = client.get(f"/api/solves/{job['id']}/", **signed).json()
    assert (job["state"], job["progress"][-1]["unplaced"]) == ("done", 0)

    version = f"/api/versions/{job['version']}/"
    assert client.get(version, **signed).json()["score"]["total"] == 0
    assert b"<solution" in client.get(f"{version}download/", **signed).content
    assert client.post(f"{version}publish/", **signed).status_code == 201
    assert [t["title"] for t in client.get("/api/timetables/").json()["results"]] == ["Spring"]
    client.post(f"/api/terms/{term['id']}/withdraw/", **signed)
    assert client.get("/api/timetables/").json()["count"] == 0
    assert client.delete(f"/api/terms/{term['id']}/", **signed).status_code == 204
    assert not Term.objects.exists()


def test_a_new_token_ends_the_last(client, admin_client):
    old, new = (admin_client.post("/api/token/").json()["token"] for _ in range(2))
    for token, status in ((old, 401), (new, 200)):
        response = client.get("/api/terms/", headers={"Authorization": f"Token {token}"})
        assert response.status_code == status


def test_guessing_a_password_is_throttled(client, admin_user):
    for _ in range(5):
        client.post("/api/token/", headers=basic("wrong"))
    assert client.post("/api/token/", headers=basic("password")).status_code in (401, 429)


def test_a_bad_file_gives_its_name_line_and_cause(admin_client):
    file = SimpleUploadedFile("cut.xml", college.problem_file()[:900])
    response = admin_client.post("/api/terms/", {"files": file})
    error = response.json()
    assert (response.status_code, error["file"]) == (400, "cut.xml")
    assert error["line"] > 1
    assert error["cause"] in error["detail"]
    assert not Term.objects.exists()


@pytest.mark.parametrize(
    "wrong", [{"seconds": 0}, {"algorithm": "x"}, {"term": 10**30}, {"start": "x"}, {"name": "\0"}]
)
def test_wrong_solve_options_are_named(admin_client, draft, wrong):
    response = admin_client.post("/api/solves/", {"term": draft.term_id} | wrong, JSON)
    assert (response.status_code, list(response.json())) == (400, list(wrong))


def test_a_queued_solve_is_stopped(admin_client, draft):
    job = admin_client.post("/api/solves/", {"term": draft.term_id}, JSON).json()
    assert admin_client.post(f"/api/solves/{job['id']}/stop/").json()["state"] == "stopped"
    assert admin_client.get(f"/api/solves/?term={draft.term_id + 1}").json()["count"] == 0


def test_a_week_gives_clock_times_dates_and_conflicts(admin_client, draft):
    week = f"/api/versions/{draft.pk}/week/?kind=room&subject={Room.objects.get(name='Aula').pk}"
    algebra, etching = admin_client.get(f"{week}&week=2").json()
    assert (algebra["day"], algebra["class"]["starts"]) == ("Mon", "09:00")
    assert [finding["kind"] for finding in algebra["findings"]] == ["conflict", "conflict"]
    assert etching["dates"] == [str(draft.term.first_monday + timedelta(days=8))]
    assert admin_client.get(f"{week}&week=3").status_code == 400


def test_pins_show_in_the_list_of_classes(admin_client, draft):
    classes = f"/api/versions/{draft.pk}/classes/"
    pin = f"{classes}{Class.objects.get(name='Biology 1').pk}/pin/"
    admin_client.put(pin)
    [pinned] = admin_client.get(f"{classes}?only=pinned").json()["results"]
    assert (pinned["name"], pinned["pinned"]) == ("Biology 1", "here")
    admin_client.delete(pin)
    assert admin_client.get(f"{classes}?only=pinned").json()["count"] == 0


def test_a_version_is_renamed(admin_client, draft):
    admin_client.patch(f"/api/versions/{draft.pk}/", {"name": "Final"}, JSON)
    assert admin_client.get("/api/versions/").json()["results"][0]["name"] == "Final"


def test_the_schema_is_valid_without_warnings():
    schema = StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=schema)
    assert "/api/terms/" in schema.getvalue()
