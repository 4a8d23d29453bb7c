import re
from datetime import date

import pytest

from solver import InputError, Placement
from tests.college import AULA, INSTRUCTOR, LAB_2, MONDAY, TUESDAY, WEDNESDAY, at
from timetabling.domain.releases.publishing import publish_timetable, published, withdraw_timetable
from timetabling.domain.students.handbook import Handbook
from timetabling.models import Term, Timetable

ELSEWHERE = Placement(at(WEDNESDAY, 9), (LAB_2,))
DASH = "\N{EN DASH}"


def told(release):
    return {
        c.name: [(p["kind"], p["before"], p["after"]) for p in c.parts]
        for c in release.changes.all()
    }


def test_each_kind_of_change_is_put_in_words(term, republish):
    republish(chemistry=None)
    term.classes.get(code="5").instructors.set(term.instructors.all())
    second = republish(algebra=ELSEWHERE, biology=None, drawing=Placement(at(TUESDAY, 9), (AULA,)))
    assert told(second) == {
        "Algebra 1": [
            ("time", f"Mon 9:00{DASH}10:00", f"Wed 9:00{DASH}10:00"),
            ("room", "Aula", "Lab 2"),
        ],
        "Biology 1": [("cancelled", f"Mon 9:00{DASH}10:00, Lab 10", "")],
        "Chemistry 1": [("added", "", f"Mon 10:00{DASH}11:00, Lab 2")],
        "Drawing 1": [("dates", "23 Mar", "23 Mar, 30 Mar")],
        "Etching 1": [("instructor", "nobody", INSTRUCTOR)],
    }


def test_a_new_name_moves_nothing_and_a_new_holiday_does(first, term, republish):
    term.rooms.filter(name="Aula").update(name="Great Hall")
    assert told(republish()) == {}
    term.holidays.create(name="Easter", starts_on=date(2027, 3, 29), ends_on=date(2027, 3, 29))
    moved = told(republish())
    assert list(moved) == ["Algebra 1", "Biology 1", "Chemistry 1"]
    assert moved["Biology 1"] == [("dates", "22 Mar, 29 Mar", "22 Mar")]


def test_a_change_concerns_the_room_left_and_the_room_entered(first, term, republish):
    withdraw_timetable(term)
    republish(algebra=ELSEWHERE)
    third = republish(algebra=Placement(at(MONDAY, 14), (LAB_2,)))
    handbook = Handbook(third)
    numbers = {
        room.name: [change.release.number for change in handbook.changes_to([f"room:{room.ref}"])]
        for room in third.subjects.filter(kind="room")
    }
    assert numbers == {"Aula": [2], "Lab 2": [3, 2], "Lab 10": []}


def test_the_page_previews_and_warns_and_keeps_the_note(first, draft, version_with, admin_client):
    version = version_with(biology=None)
    address = f"/versions/{version.pk}/publish/"
    assert "has been edited" not in admin_client.get(address).text
    room = draft.term.rooms.first()
    admin_client.patch(f"/api/rooms/{room.pk}/", {"capacity": 99}, "application/json")
    page = admin_client.get(address).text
    for words in ("1 class differs", "Cancelled", "is not placed", "has been edited", "not set up"):
        assert words in page
    publish_timetable(draft)
    form = {"note": "<i>Sorry</i>", "follows": 1, "accept_faults": "on"}
    page = admin_client.post(address, form).text
    assert "Release 2 was published in the meantime" in page
    assert "&lt;i&gt;Sorry" in page
    assert 'name="follows" value="2"' in page
    page = admin_client.post(address, form | {"follows": 2}, follow=True).text
    assert "&lt;i&gt;Sorry" in page
    assert (published().get().number, published().get().note) == (3, "<i>Sorry</i>")


def test_the_api_previews_publishes_lists_and_restores(first, term, version_with, admin_client):
    address = f"/api/versions/{version_with(algebra=ELSEWHERE, biology=None).pk}/publish/"
    preview = admin_client.get(address).json()
    assert (preview["instructors"], preview["students"], preview["recipients"]) == (1, 3, None)
    assert admin_client.post(address).status_code == 400
    second = admin_client.post(
        address, {"accept_faults": True, "follows": preview["follows"]}
    ).json()
    changes = f"/api/releases/{second['id']}/changes/"
    assert admin_client.get(changes).json()["results"] == preview["changes"]
    lab = term.rooms.get(name="Lab 10").pk
    for query in ("only=cancelled", f"kind=room&subject={lab}", "q=BIOL"):
        [change] = admin_client.get(f"{changes}?{query}").json()["results"]
        assert change["name"] == "Biology 1"
    assert (
        admin_client.post(f"/api/releases/{first.pk}/restore/", {"note": "Back"}).status_code == 201
    )
    listed = admin_client.get(f"/api/releases/?term={term.pk}").json()["results"]
    assert [(r["number"], r["current"], r["changed"], r["note"]) for r in listed] == [
        (3, True, 2, "Back"),
        (2, False, 2, ""),
        (1, False, 0, ""),
    ]


def test_a_move_between_rooms_of_one_name_is_a_change(first, term, republish):
    term.rooms.filter(name="Lab 2").update(name="Aula")
    republish()
    was, now = term.rooms.filter(name="Aula").order_by("pk").values_list("code", flat=True)
    moved = told(republish(algebra=ELSEWHERE))["Algebra 1"]
    assert moved[1:] == [("room", f"Aula ({was})", f"Aula ({now})")]


def unplace(client, draft):
    body = {"revision": 0, "steps": [{"class": draft.term.classes.first().pk, "time": None}]}
    client.post(f"/api/versions/{draft.pk}/editor/apply/", body, "application/json")


EDITS = {
    "a move": unplace,
    "a room's name": lambda _, draft: draft.term.rooms.filter(name="Aula").update(name="Hall"),
    "an instructor": lambda _, draft: draft.term.instructors.get().classes.clear(),
    "a holiday": lambda _, draft: draft.term.holidays.create(
        name="Feast", starts_on=draft.term.starts_on, ends_on=draft.term.starts_on
    ),
    "a student": lambda _, draft: draft.term.students.first().delete(),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_made_since_the_preview_is_not_published_unseen(draft, admin_client, edit):
    page, api = f"/versions/{draft.pk}/publish/", f"/api/versions/{draft.pk}/publish/"
    seen = {"revision": admin_client.get(api).json()["revision"], "accept_faults": True}
    assert f'name="revision" value="{seen["revision"]}"' in admin_client.get(page).text
    EDITS[edit](admin_client, draft)
    assert admin_client.post(api, seen).status_code == 400
    again = admin_client.post(page, seen).text
    assert "was changed in the meantime" in again
    assert not published().exists()
    seen["revision"] = re.search(r'name="revision" value="(\w+)"', again)[1]
    assert admin_client.post(page, seen).status_code == 302


def test_an_edit_that_alters_nothing_published_does_not_stop_it(draft, admin_client):
    api = f"/api/versions/{draft.pk}/publish/"
    seen = {"revision": admin_client.get(api).json()["revision"]}
    added = admin_client.post("/api/features/", {"term": draft.term_id, "code": "Piano"})
    assert added.status_code == 201
    assert admin_client.post(api, seen).status_code == 201


def test_a_field_that_publishing_does_not_know_publishes_nothing(draft, admin_client):
    answer = admin_client.post(f"/api/versions/{draft.pk}/publish/", {"preview": True})
    assert (answer.status_code, list(answer.json())) == (400, ["preview"])
    assert not draft.term.releases.exists()


def test_what_was_deleted_since_the_preview_is_refused_in_words(draft):
    Timetable.objects.all().delete()
    with pytest.raises(InputError, match=r"draft\.xml was deleted"):
        publish_timetable(draft)
    Term.objects.all().delete()
    with pytest.raises(InputError, match="term was deleted"):
        publish_timetable(draft)
