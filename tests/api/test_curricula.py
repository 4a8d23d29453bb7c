import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.curricula import double_major
from timetabling.domain.curricula.enrolling import run_enrolling

JSON = "application/json"


@pytest.fixture
def body(draft):
    courses = [
        {"code": "4", "demands": ["40%"], "one_of": ["Studio"]},
        {"code": "5", "demands": ["3"], "one_of": ["Studio"]},
    ]
    years = [{"code": "01", "last_like": 4, "projection": 125}]
    return {"term": draft.term_id, "code": "ART", "classifications": years, "courses": courses}


@pytest.mark.django_db(transaction=True)  # the heartbeat has a connection of its own
def test_from_a_new_curriculum_to_its_students(admin_client, body):
    made = admin_client.post("/api/curricula/", body, JSON).json()
    address, term = f"/api/curricula/{made['id']}/", f"/api/terms/{body['term']}/"
    assert made["classifications"][0]["size"] == 5
    assert admin_client.get(term).json()["stale"] == ["ART 01"]
    job = admin_client.post("/api/generations/", {"term": body["term"]}, JSON).json()
    run_enrolling(job["id"])
    assert admin_client.get(f"/api/generations/{job['id']}/").json()["students"] == 5
    (overlaps,) = admin_client.get(f"{address}overlaps/").json()
    assert overlaps["pairs"] == [{"courses": ["4", "5"], "target": 0, "generated": 0}]
    students = admin_client.get(f"{address}students/").json()["results"]
    assert sorted(student["courses"] for student in students) == [["4"]] * 2 + [["5"]] * 3
    assert admin_client.delete(address).status_code == 204
    assert admin_client.get(f"/api/curricula/?term={body['term']}").json()["count"] == 0


def test_a_replacement_needs_the_latest_revision(admin_client, body):
    made = admin_client.post("/api/curricula/", body, JSON).json()
    address = f"/api/curricula/{made['id']}/"
    assert "revision" in admin_client.put(address, body, JSON).json()
    assert admin_client.put(address, made | {"name": "First"}, JSON).json()["revision"] == 2
    late = admin_client.put(address, made | {"name": "Second"}, JSON)
    assert (late.status_code, late.json()["current"]["name"]) == (409, "First")


@pytest.mark.parametrize(
    "change",
    [
        {"history_weight": "nan"},
        {"term": 10**30},
        {"code": "a\0b"},
        {"courses": [{"code": "4", "demands": ["lots"]}]},
        {"courses": [{"code": "4", "demands": [""], "one_of": ["a|b"]}]},
        {"classifications": [{"code": "01", "last_like": 20_000, "projection": 900}]},
    ],
)
def test_bad_input_is_refused(admin_client, body, change):
    assert admin_client.post("/api/curricula/", body | change, JSON).status_code == 400


def test_a_draft_is_checked_without_being_saved(admin_client, body, draft):
    body["courses"][0]["demands"] = ["80%"]
    review = admin_client.post("/api/curricula/check/", body, JSON).json()
    assert [warning["kind"] for warning in review["warnings"]] == ["over-100"]
    assert not draft.term.curricula.exists()


def test_double_majors_rows_and_the_weight(admin_client, draft):
    pair, term = double_major(draft.term), f"/api/terms/{draft.term_id}/"
    fields = {"first": pair.first_id, "second": pair.second_id, "students": 1}
    assert admin_client.post("/api/combinations/", fields, JSON).json()["id"] == pair.pk
    file = SimpleUploadedFile("a.csv", b"student,curriculum,classification\nx,ART,01")
    loaded = admin_client.post(f"{term}load/", {"table": "students", "file": file}).json()
    assert loaded["added"] == 1
    changed = admin_client.patch(term, {"optional_importance": 0.5, "name": "No"}, JSON).json()
    assert (changed["optional_importance"], changed["name"]) == (0.5, "College")
    assert admin_client.patch(term, {"optional_importance": 1}, JSON).status_code == 400
    assert admin_client.get(f"{term}courses/?q=draw").json()["results"][0]["code"] == "4"
