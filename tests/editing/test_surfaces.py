"""The pages and endpoints that every entity gets."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.factories import make_lecture, make_room, make_term
from timetabling.domain.history import record
from timetabling.models import TravelTime

LISTS = (
    *("rooms", "buildings", "features", "room-groups", "travel-times", "departments"),
    *("instructors", "cohorts", "students", "demands", "history"),
)
JSON = "application/json"


@pytest.fixture
def term(db):
    return make_term()


def furnish(term, code):
    """One row of each kind, with every relation that a list shows."""
    department = term.departments.create(code=code)
    room = make_room(term, code, building=term.buildings.create(code=code))
    room.features.create(term=term, code=code)
    room.groups.create(term=term, code=code)
    room.departments.add(department)
    TravelTime.objects.create(origin=room, destination=make_room(term, f"{code}+"), minutes=1)
    lecture = make_lecture(term, code)
    lecture.instructors.create(term=term, code=code, department=department)
    lecture.cohorts.create(term=term, code=code)
    term.students.create(code=code).demands.create(offering=term.offerings.get(code=code))
    record(term, None, "added", room if code == "first" else lecture)


def test_lists_make_a_fixed_number_of_queries(term, client_as):
    client = client_as("planner", departments=["first", "a"])
    addresses = [f"/terms/{term.pk}/{name}/?q=" for name in LISTS]
    addresses += [f"/api/{name}/?term={term.pk}" for name in LISTS]

    def count_queries(address):
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    furnish(term, "first")
    few = {address: count_queries(address) for address in addresses}
    for code in "abc":
        furnish(term, code)
    assert {address: count_queries(address) for address in addresses} == few


def test_an_empty_list_says_what_it_is_for(term, admin_client):
    assert "fixed set of classes" in admin_client.get(f"/terms/{term.pk}/cohorts/").text


def test_adding_another_keeps_the_building(term, admin_client):
    building = term.buildings.create(code="B")
    data = {"name": "<b>A</b>", "capacity": 9, "building": building.pk, "another": ""}
    page = admin_client.post(f"/terms/{term.pk}/rooms/new/", data, follow=True)
    assert page.context["form"]["building"].value() == str(building.pk)
    assert page.context["form"]["name"].value() is None
    for address in ("rooms", "history"):
        text = admin_client.get(f"/terms/{term.pk}/{address}/").text
        assert "&lt;b&gt;A" in text
        assert "<b>A" not in text


def test_a_stale_form_keeps_what_was_typed_and_saves_the_second_time(term, admin_client):
    building = term.buildings.create(code="B", name="Old")
    address = f"/buildings/{building.pk}/"
    data = {"code": "B", "revision": admin_client.get(address).context["form"]["revision"].value()}
    admin_client.post(address, data | {"name": "Theirs"})

    form = admin_client.post(address, data | {"name": "Mine"}).context["form"]
    assert "Theirs" in form.errors["name"][0]
    assert (form["name"].value(), term.buildings.get().name) == ("Mine", "Theirs")
    admin_client.post(address, form.data.dict())
    assert term.buildings.get().name == "Mine"


def test_all_that_match_is_fixed_at_the_preview(term, admin_client):
    for code, seats in {"A": 10, "B": 50, "C": 60}.items():
        make_room(term, code, seats)
    address = f"/terms/{term.pk}/rooms/delete/?seats=50"
    preview = admin_client.post(address, {"all": "on"})
    assert "Delete 2 rooms?" in preview.text
    make_room(term, "D", 70)
    admin_client.post(address, {"ids": preview.context["ids"], "confirmed": ""})
    assert [room.code for room in term.rooms.all()] == ["A", "D"]
    unreadable = admin_client.post(f"{address}x", {"all": "on", "confirmed": ""}, follow=True)
    assert (term.rooms.count(), "Tick some rooms" in unreadable.text) == (2, True)


def test_the_bulk_form_changes_only_the_chosen_fields(term, admin_client):
    room = make_room(term, "A", 10, building=term.buildings.create(code="B"))
    data = {"ids": room.pk, "how_exclusive": "replace", "exclusive": "False", "capacity": 99}
    address = f"/terms/{term.pk}/rooms/edit/"
    assert "This changes 1 room" in admin_client.post(address, data | {"step": "preview"}).text
    assert term.rooms.get().exclusive
    admin_client.post(address, data | {"step": "apply"})
    assert term.rooms.values_list("exclusive", "capacity", "building__code").get() == (
        False,
        10,
        "B",
    )


def test_a_picker_holds_only_what_is_chosen(term, admin_client):
    courses = [term.offerings.create(code=f"Course {number}") for number in range(30)]
    data = {"name": "S", "courses": f"{courses[3].pk},{courses[4].pk}"}
    text = admin_client.post(f"/terms/{term.pk}/students/new/", data, follow=True).text
    assert ("Course 3" in text, "Course 4" in text, "Course 5" in text) == (True, True, False)
    offered = admin_client.get(f"/terms/{term.pk}/choices/offering/?q=9").json()["choices"]
    assert [choice["name"] for choice in offered] == ["Course 9", "Course 19", "Course 29"]


def test_the_history_filters_by_person_and_kind(term, admin_client, admin_user):
    record(term, admin_user, "added", make_room(term, "A"), changes=[("Seats", "", "30")])
    record(term, admin_user, "added", term.buildings.create(code="B"))
    record(term, None, "changed", make_room(term, "C"))
    query = "author=admin&kind=room"
    page = admin_client.get(f"/terms/{term.pk}/history/?{query}")
    assert [edit.label for edit in page.context["page"]] == ["A"]
    (edit,) = admin_client.get(f"/api/history/?term={term.pk}&{query}").json()["results"]
    assert edit["changes"] == [{"what": "Seats", "before": "", "after": "30"}]


def test_a_row_through_the_api(term, admin_client):
    feature = term.features.create(code="F")
    body = {"term": term.pk, "name": "Aula 1", "capacity": 30, "features": [feature.pk]}
    room = admin_client.post("/api/rooms/", body, JSON).json()
    assert (room["code"], room["features"], room["exclusive"]) == ("Aula-1", [feature.pk], True)
    assert list(admin_client.post("/api/rooms/", body, JSON).json()) == ["name"]

    address, seen = f"/api/rooms/{room['id']}/", {"revision": room["revision"]}
    assert admin_client.patch(address, {"capacity": 40, **seen}, JSON).json()["capacity"] == 40
    assert admin_client.patch(address, {"capacity": 50, **seen}, JSON).status_code == 409
    assert admin_client.get(f"/api/rooms/?term={term.pk}&seats=40&q=aula").json()["count"] == 1
    assert admin_client.get(f"/api/rooms/?term={term.pk}&seats=41").json()["count"] == 0
    assert admin_client.delete(address).status_code == 204
    assert [edit.action for edit in term.edits.all()] == ["removed", "changed", "added"]


def test_bulk_calls_through_the_api(term, admin_client):
    make_room(term, "A", 10), make_room(term, "B", 50)

    def call(verb, **body):
        return admin_client.post(f"/api/rooms/bulk-{verb}/", {"term": term.pk, **body}, JSON)

    assert call("edit", matching={"seats": 20}, replace={"capacity": 45}).json()["changed"] == 1
    assert call("edit", matching={}, replace={"name": "Same"}).status_code == 400
    assert call("delete", matching={"seets": 20}).status_code == 400
    assert call("delete").status_code == 400
    assert call("delete", matching={}, preview=True).json()["rows"] == 2
    assert call("delete", matching={"q": "a"}).json()["names"] == "A"
    assert term.rooms.get().capacity == 45
