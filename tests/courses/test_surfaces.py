"""The pages and the API of courses."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests import factories as f

PART = {"HX-Request": "true"}
FORM = {
    **{"code": "BIO", "students": 90, "kind0-name": "Lecture", "kind0-hours": 3},
    **{"kind0-meetings": 2, "kind1-name": "Seminar", "kind1-hours": 1, "kind1-group_size": 25},
}


@pytest.fixture
def api(admin_client):
    def call(method, path, body=None, status=200):
        send = getattr(admin_client, method)
        response = send(f"/api/{path}", body, content_type="application/json")
        assert response.status_code == status, response.text
        return response.json() if response.content else None

    return call


def test_the_form_previews_then_creates(admin_client, term):
    address = f"/terms/{term.pk}/courses/new/"
    assert "4 groups of up to 25" in admin_client.post(address, FORM, headers=PART).text
    refused = admin_client.post(address, FORM | {"kind1-hours": ""}).text
    assert "Give its hours a week" in refused
    assert 'value="25"' in refused
    assert not term.offerings.exists()
    assert "Seminar 4" in admin_client.post(address, FORM, follow=True).text
    assert "already has the code BIO" in admin_client.post(address, FORM).text


def test_the_api_previews_then_creates(api, term):
    lectures = {"name": "Lecture", "hours": 3, "meetings": 2}
    body = {"term": term.pk, "code": "BIO", "students": 150, "teaching": [lectures]}
    (outlook,) = api("post", "courses/plan/", body | {"preview": True})["teaching"]
    assert "has 120 seats" in outlook["warnings"][0]
    assert not term.offerings.exists()
    course = api("post", "courses/plan/", body, 201)["course"]
    more = {"students": 20, "name": "Evening", "teaching": [lectures | {"same_time": True}]}
    api("post", f"courses/{course}/teaching/", more, 201)
    trees = api("get", f"courses/{course}/tree/")["results"]
    assert [(t["name"], len(t["classes"])) for t in trees] == [("Standard", 2), ("Evening", 1)]
    stranger = f.make_term("Other").cohorts.create(code="X")
    refused = api("post", "courses/plan/", body | {"code": "B", "cohorts": [stranger.pk]}, 400)
    assert "not in this term" in str(refused)


def test_the_tree_is_edited_in_place(admin_client, term, course):
    def do(what, row, **data):
        address = f"/courses/{course.pk}/?do={what}&row={row._meta.model_name}-{row.pk}"
        assert 'id="editor-title"' in admin_client.get(address).text
        assert admin_client.post(address, data).status_code == 302

    seminar, owner = term.classes.last(), course.configurations.get()
    do("split", seminar, parts=2)
    do("group", seminar.subpart)
    assert [klass.limit for klass in seminar.subpart.classes.all()] == [25, 25, 25, 13, 13, 13]
    do("remove", seminar)
    do("cross-list", course, code="MATH")
    do("subpart", owner, name="Lab", parent=seminar.subpart_id)
    do("group", owner.subparts.last())
    do("cohorts", owner, cohorts=[term.cohorts.create(code="X").pk])
    assert term.cohorts.get().classes.count() == 2 + 5 + 5
    assert course.cross_listings.get().code == "MATH"


def test_a_planner_edits_only_their_own_courses(client_as, term, course):
    own, planner = term.departments.create(code="CS"), client_as("planner", departments=["CS"])
    klass, address = term.classes.last(), f"/terms/{term.pk}/courses/new/"
    assert "do=edit" not in planner.get(f"/courses/{course.pk}/").text
    split = f"/courses/{course.pk}/?do=split&row=class-{klass.pk}"
    for path in (split, f"/classes/{klass.pk}/pin/", f"/api/classes/{klass.pk}/split/"):
        assert planner.post(path, {"parts": 2}).status_code == 403
    assert planner.post(address, FORM).status_code == 200
    assert planner.post(address, FORM | {"department": own.pk}).status_code == 302


def test_listed_times_and_rooms_and_a_pin(api, term, course):
    path, room = f"classes/{term.classes.last().pk}/", term.rooms.last().pk
    time = {"days": ["Sat"], "start": "9:05", "minutes": 45, "break_minutes": 10, "penalty": 2}
    pin = {"days": ["Sat"], "start": "9:05", "rooms": [room]}
    assert "may not meet then" in str(api("put", f"{path}pin/", pin, 400))
    listed = api("put", f"{path}listed-times/", {"times": [time]})
    assert listed == {"times": [time | {"dates": None}]}
    api("put", f"{path}listed-rooms/", {"rooms": [{"room": room}]})
    assert "needs 1 room" in str(api("put", f"{path}pin/", pin | {"rooms": []}, 400))
    assert api("put", f"{path}pin/", pin)["dates"][0] == "2027-09-18"
    profile = api("get", f"{path}profile/")
    assert profile["times"] == [{"name": "Sat 9:05-9:50", "penalty": 2}]
    assert (len(profile["rooms"]), "A2" in profile["pinned"]) == (1, True)
    api("delete", f"{path}pin/", status=204)
    api("get", f"{path}pin/", status=404)


def test_listed_rooms_are_removed_only_after_asking(admin_client, term, course):
    klass, room = term.classes.last(), term.rooms.last().pk
    address = f"/classes/{klass.pk}/listed-rooms/"
    admin_client.post(address, {"do": "add", "room-rooms": [room], "room-penalty": 0})
    admin_client.post(address, {"do": "penalty", "ticked": [room], "penalty": -1})
    assert "Remove A2 (30 seats)?" in admin_client.post(address, {"do": "ask", "ticked": room}).text
    assert klass.listed_rooms.get().penalty == -1
    admin_client.post(address, {"do": "remove", "ticked": [room]})
    assert not term.classes.filter(only_listed_rooms=True).exists()


def test_classes_are_found_by_what_they_inherit(api, term, course, plan):
    department, pattern = term.departments.create(code="CS"), term.time_patterns.get(name="1 x 80")
    plan({"name": "Lab", "hours": 2}, code="CS1", department=department)
    filters = {f"department={department.pk}": 1, f"time_pattern={pattern.pk}": 2, "taught=false": 5}
    for query, count in filters.items():
        assert api("get", f"classes/?term={term.pk}&{query}")["count"] == count


def test_pages_make_a_fixed_number_of_queries(admin_client, term, course, plan):
    def count(address):
        with CaptureQueriesContext(connection) as queries:
            assert admin_client.get(address).status_code == 200
        return len(queries)

    lists = [f"/terms/{term.pk}/courses/", f"/terms/{term.pk}/classes/"]
    before = [count(address) for address in (*lists, f"/courses/{course.pk}/")]
    kinds = ({"name": name, "hours": 1, "group_size": 9} for name in "ABC")
    large = plan(*kinds, code="BIG")
    assert [count(address) for address in (*lists, f"/courses/{large.pk}/")] == before
