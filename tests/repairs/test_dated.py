"""Meetings that a repair moves or keeps are real, wherever a timetable is shown."""

from datetime import date

import pytest
from icalendar import Calendar

from tests.repairs.conftest import THU, TUE, at
from timetabling.domain.moves.copying import copy_version
from timetabling.domain.moves.register import time_key
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.versions.reports import report_of
from timetabling.models import Timetable

pytestmark = pytest.mark.usefixtures("before_the_term")


def feed(api, version, kind="instructor", name="Dr Oak"):
    response = api.client.get(f"/timetables/{version.term_id}/{kind}/{api.id[name]}/calendar.ics")
    return {
        str(event["uid"]): f"{event.decoded('dtstart'):%a %d %H} {event['location']}"
        for event in Calendar.from_ical(response.content).walk("VEVENT")
    }


def moved(before, after):
    assert before.keys() == after.keys()
    return {before[uid]: after[uid] for uid in before if before[uid] != after[uid]}


def faults(version):
    report = report_of(Timetable.objects.get(pk=version.pk))
    return [row.message for row in report.findings.filter(kind="broken")]


def week(api, version, room, number):
    query = f"kind=room&subject={api.id[room]}&week={number}"
    rows = api.client.get(f"/api/versions/{version.pk}/week/?{query}").json()
    return [(row["class"]["name"], row["day"]) for row in rows]


def test_one_moved_meeting_reaches_weeks_changes_pages_and_feeds(api, version):
    publish_timetable(version)
    before = feed(api, version)
    draft = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    assert faults(draft) == [] != faults(version)
    assert week(api, draft, "Hall", 2) == [("Maths", "Wed")]
    assert week(api, draft, "Annex", 2) == [("Maths", "Mon")]
    assert week(api, draft, "Annex", 3) == []
    assert "Annex (8 Mar)" in api.client.get(f"/versions/{draft.pk}/compare/").text

    (change,) = publish_timetable(draft).changes.all()
    (part,) = change.parts
    assert (part["kind"], part["after"][-13:]) == ("room", "Annex (8 Mar)")
    assert moved(before, feed(api, draft)) == {"Mon 08 09 Hall": "Mon 08 09 Annex"}
    assert list(feed(api, draft, "room", "Annex").values()) == ["Mon 08 09 Annex"]
    assert len(feed(api, draft, "room", "Hall")) == 7
    page = f"/timetables/{draft.term_id}/instructor/{api.id['Dr Oak']}/"
    assert "Annex" in api.client.get(f"{page}?view=week&week=2").text
    rows = api.client.get(f"{page}?file=csv").text.splitlines()
    assert [row[:10] for row in rows if "Annex" in row] == ["2027-03-08"]


def test_a_meeting_that_passes_another_keeps_its_uid(api, version):
    publish_timetable(version)
    before = feed(api, version)
    draft = api.repaired(version, api.away("2027-03-08") | {"last": "2027-03-09"})
    publish_timetable(draft)
    assert moved(before, feed(api, draft)) in (
        {"Mon 08 09 Hall": "Thu 11 14 Hall"},
        {"Mon 08 09 Hall": "Thu 11 14 Annex"},
    )


def test_meetings_before_the_date_stay(api, version):
    publish_timetable(version)
    before = feed(api, version)
    draft = api.repaired(version, api.closed("Hall"), since="2027-03-17")
    assert faults(draft) == []
    publish_timetable(copy_version(api.client.get("/").wsgi_request.user, draft))
    days = ("Wed 17", "Mon 22", "Wed 24")
    assert moved(before, feed(api, draft)) == {f"{d} 09 Hall": f"{d} 09 Annex" for d in days}


def test_a_repair_of_a_repair_keeps_or_moves_its_meetings(api, version):
    publish_timetable(version)
    before = feed(api, version)
    first = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    second = api.repaired(first, api.closed("Hall", first="2027-03-24"))
    publish_timetable(second)
    assert moved(before, feed(api, second)) == {
        "Mon 08 09 Hall": "Mon 08 09 Annex",
        "Wed 24 09 Hall": "Wed 24 09 Annex",
    }
    third = api.repaired(second, api.closed("Annex", first="2027-03-08"), since="2027-03-08")
    assert faults(third) == []
    publish_timetable(third)
    now = moved(before, feed(api, third))
    assert now.pop("Mon 08 09 Hall")[:9] in ("Tue 09 14", "Thu 11 14")
    assert now == {"Wed 24 09 Hall": "Wed 24 09 Annex"}


def test_a_hand_move_neither_double_books_nor_loses_a_moved_meeting(api, version):
    lost = {"kind": "period-lost", "first": "2027-03-11"}
    draft = api.repaired(version, api.away("2027-03-08"), lost, api.closed("Annex"))
    assert week(api, draft, "Hall", 2) == [("Maths", "Tue"), ("Maths", "Wed")]
    editor = f"versions/{draft.pk}/editor"
    art = {"class": api.id["Art"], "time": time_key(at(TUE, 14)), "rooms": [api.id["Hall"]]}
    refusal = api.post(f"{editor}/apply", 409, revision=0, steps=[art])
    assert "Maths and Art meet at once (Tue 14:00-15:00, in week 2)" in refusal["detail"]

    api.post(f"{editor}/apply", 200, revision=0, steps=[{"class": api.id["Maths"], "time": None}])
    api.post(f"{editor}/undo", 200)
    assert week(api, draft, "Hall", 2) == [("Maths", "Tue"), ("Maths", "Wed")]
    assert faults(draft) == []
    api.post(f"{editor}/apply", 200, revision=2, steps=[art], override=True)
    assert len(faults(draft)) == 1


def test_moving_a_class_by_hand_leaves_its_listed_week(api, version):
    draft = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    step = {"class": api.id["Maths"], "time": time_key(at(TUE | THU, 14))}
    api.post(f"versions/{draft.pk}/editor/apply", 200, revision=0, steps=[step])
    assert week(api, draft, "Annex", 2) == [("Maths", "Mon")]
    assert week(api, draft, "Hall", 3) == [("Maths", "Tue"), ("Maths", "Thu")]


def test_a_moved_meeting_keeps_its_date_when_the_term_starts_earlier(api, version):
    draft = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    body = {"starts_on": date(2027, 2, 22)}
    response = api.client.patch(f"/api/terms/{draft.term_id}/settings/", body, "application/json")
    assert response.status_code == 200, response.content
    assert week(api, draft, "Annex", 3) == [("Maths", "Mon")]
    assert week(api, draft, "Annex", 2) == []
    assert faults(draft) == []
