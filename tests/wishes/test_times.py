import pytest

from tests.factories import MON, TUE, block, make_pattern, make_term
from timetabling.domain.problems import build_problem
from timetabling.models import Absence, Edit


def options(term):
    return {str(time): penalty for time, penalty in build_problem(term).problem.classes[0].times}


def marked(mark, day="Mon", start="9:00", end="10:00", **more):
    return {"mark": mark, "days": [day], "start": start, "end": end, **more}


def test_painted_times_reach_the_solver_and_the_history(term, lecture, send):
    cell = marked("strongly_preferred", "Tue", time_pattern=make_pattern(term).pk)
    send("put", f"/api/subparts/{lecture.subpart_id}/times/", {"blocks": [marked("prohibited")]})
    blocks = [cell, marked("discouraged", start="2 pm", end="24:00")]
    answer = send("put", f"/api/classes/{lecture.pk}/times/", {"blocks": blocks}).json()

    assert options(term) == {"Mon 14:00-14:50": 1, "Tue 9:00-9:50": -4, "Tue 14:00-14:50": 0}
    assert [(b["source"], b["mark"]) for b in answer["inherited"]] == [("ALG Lec", "prohibited")]
    assert ["Tue 9:00\N{EN DASH}10:00 (1x50)", "", "strongly preferred"] in [
        list(change) for change in Edit.objects.latest("pk").changes
    ]


def test_saving_what_was_read_touches_nothing(lecture, admin_client, send):
    teacher = lecture.instructors.get()
    teacher.absences.create(days=MON | TUE, start=109, length=1, reason=" Dentist ")
    teacher.absences.create(days=127, start=280, length=20, dates=1 << 3 | 1 << 99)
    before, url = list(Absence.objects.values()), f"/api/instructors/{teacher.pk}/times/"

    assert send("put", url, admin_client.get(url).json()).status_code == 200
    assert list(Absence.objects.values()) == before
    assert not Edit.objects.exists()


def test_a_stale_save_is_answered_with_the_present_times(lecture, admin_client, send):
    url = f"/api/classes/{lecture.pk}/times/"
    revision = admin_client.get(url).json()["revision"]
    lecture.time_preferences.create(term=lecture.term, level=-1, **block(TUE, 9, 10))

    answer = send("put", url, {"revision": revision, "blocks": []})
    assert (answer.status_code, len(answer.json()["blocks"])) == (409, 1)
    assert (
        send("put", url, {"revision": answer.json()["revision"], "blocks": []}).status_code == 200
    )
    assert not lecture.time_preferences.exists()


def test_a_room_is_shared_and_closed_on_dates(term, lecture, send):
    url, arts = f"/api/rooms/{term.rooms.get().pk}/times/", term.departments.create(code="ART")
    blocks = [marked("reserved", department=arts.pk), marked("unavailable", dates=["2027-09-20"])]
    send("put", url, {"blocks": blocks})
    closures = build_problem(term).problem.rooms[0].closures
    assert {(c.open_to, c.time.meetings.bit_count()) for c in closures} == {("ART", 4), (None, 1)}

    foreign = make_term("Spring").departments.create(code="ART")
    refused = send("put", url, {"blocks": [marked("reserved", department=foreign.pk)]})
    assert "of this term" in refused.json()["detail"]


@pytest.mark.parametrize(
    ("bad", "remedy"),
    [
        (marked("preferred", start="9:03"), "five minutes"),
        (marked("preferred", end="8:00"), "end after"),
        (marked("preferred", end="25:00"), "by 24:00"),
        (marked("preferred", dates=["2027-09-13"]), "every week"),
        (marked("reserved"), "Mark it as"),
        (marked("unavailable", dates=["2030-01-07"]), "outside the term"),
        (marked("unavailable", dates=["2027-09-14"]), "fall on its days"),
    ],
)
def test_a_bad_block_saves_nothing(lecture, send, bad, remedy):
    url = f"/api/instructors/{lecture.instructors.get().pk}/times/"
    answer = send("put", url, {"blocks": [marked("unavailable", "Fri"), bad]})
    assert (answer.status_code, remedy in answer.text) == (400, True)
    assert not Absence.objects.exists()


def test_instructors_paint_only_their_own_week(term, lecture, client_as, viewer_client, send):
    own, other = lecture.instructors.get(), term.instructors.create(code="T2")
    client = client_as("instructor", code="T1")
    body = {"blocks": [marked("unavailable"), marked("preferred", "Tue")]}

    page = client.get(f"/instructors/{own.pk}/times/")
    assert page.context["setup"]["editable"]
    assert f'href="/terms/{term.pk}/' not in page.text
    assert send("put", f"/api/instructors/{own.pk}/times/", body, client).status_code == 200
    for who in (client, viewer_client):
        assert send("put", f"/api/instructors/{other.pk}/times/", body, who).status_code == 403
    assert client.get(f"/instructors/{other.pk}/times/").status_code == 403


def test_room_preferences_change_one_by_one(term, lecture, admin_client, send):
    room, piano = term.rooms.get(), term.features.create(code="Piano")
    page, api = (f"{root}/classes/{lecture.pk}/room-preferences/" for root in ("", "/api"))
    admin_client.post(page, {"target": f"room-{room.pk}", "level": "preferred"})
    wish = {"target": "room", "id": room.pk, "level": "discouraged"}
    send("patch", api, {"preferences": [wish]})

    # This page was opened before that change, and leaves the room as it saw it.
    seen = {f"room-{room.pk}": "preferred", f"initial-room-{room.pk}": "preferred"}
    admin_client.post(page, seen | {"target": f"feature-{piano.pk}", "level": "prohibited"})
    assert [penalty for _, penalty in build_problem(term).problem.classes[0].rooms] == [1]
    assert "feature Piano" in admin_client.get(f"/classes/{lecture.pk}/").text

    left = send("patch", api, {"preferences": [wish | {"level": None}]}).json()["preferences"]
    assert [(wish["name"], wish["level"]) for wish in left] == [("Piano", "prohibited")]


def test_a_cohorts_times_reach_only_the_classes_that_it_attends(term, lecture, send, admin_client):
    evening, other = term.cohorts.create(code="Late"), term.cohorts.create(code="Early")
    evening.classes.add(lecture)
    late = marked("required", start="13:00", end="21:00")
    send("put", f"/api/cohorts/{evening.pk}/times/", {"blocks": [late]})
    send("put", f"/api/cohorts/{other.pk}/times/", {"blocks": [marked("required")]})

    assert options(term) == {"Mon 14:00-14:50": 0}
    inherited = admin_client.get(f"/api/classes/{lecture.pk}/times/").json()["inherited"]
    assert [b["source"] for b in inherited] == ["Late"]

    send("put", f"/api/cohorts/{evening.pk}/times/", {"blocks": [late | {"start": "17:00"}]})
    page = admin_client.get(f"/terms/{term.pk}/checks/").text
    assert "its cohort Late" in page
    assert f"/cohorts/{evening.pk}/times/" in page


def test_only_its_own_planner_paints_a_cohort(term, lecture, send, client_as):
    lecture.department = term.departments.create(code="CS")
    lecture.save()
    cohort = term.cohorts.create(code="Late")
    cohort.classes.add(lecture)
    url, body = f"/api/cohorts/{cohort.pk}/times/", {"blocks": [marked("preferred")]}
    assert send("put", url, body, client_as("planner", departments=["LAW"])).status_code == 403
    assert send("put", url, body, client_as("planner", departments=["CS"])).status_code == 200


def test_a_holiday_without_a_last_day_lasts_one(term, admin_client):
    typed = {"name": "Feast", "starts_on": term.starts_on, "ends_on": ""}
    admin_client.post(f"/terms/{term.pk}/holidays/new/", typed)
    assert term.holidays.get().ends_on == term.starts_on
