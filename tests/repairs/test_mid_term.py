"""Publishing and solving while the term runs, and after meetings have moved."""

from datetime import date

import pytest

from tests.repairs.conftest import MON, THU, TUE, WED, at
from tests.repairs.test_dated import faults, feed, moved, week
from timetabling.domain.dated import today as clock
from timetabling.domain.moves.register import time_key
from timetabling.domain.releases.publishing import publish_timetable, restore_release
from timetabling.domain.solves.running import run_solve
from timetabling.domain.versions.reports import report_of
from timetabling.models import SolveJob

pytestmark = pytest.mark.usefixtures("before_the_term")


@pytest.fixture
def on_march(monkeypatch):
    return lambda day: monkeypatch.setattr(clock, "today_in", lambda _: date(2027, 3, day))


def move_maths(api, version, days=TUE | THU, hour=14, room="Annex"):
    version.refresh_from_db()
    step = {"class": api.id["Maths"], "time": time_key(at(days, hour)), "rooms": [api.id[room]]}
    api.post(f"versions/{version.pk}/editor/apply", 200, revision=version.revision, steps=[step])


def test_a_hand_move_in_mid_term_leaves_the_past_as_published(api, version, on_march):
    first = publish_timetable(version)
    before = feed(api, version)
    move_maths(api, version)
    on_march(22)
    (change,) = publish_timetable(version).changes.all()
    assert change.parts[0]["after"].count("Mar") == 2
    later = {"Mon 22 09 Hall": "Tue 23 14 Annex", "Wed 24 09 Hall": "Thu 25 14 Annex"}
    assert moved(before, feed(api, version)) == later
    assert len(feed(api, version, "room", "Hall")) == 6
    assert not publish_timetable(version).changes.exists()

    on_march(24)
    restore_release(first)
    assert moved(before, feed(api, version)) == {"Mon 22 09 Hall": "Tue 23 14 Annex"}
    publish_timetable(version, keep_past=False)
    assert len(moved(before, feed(api, version))) == 8


def test_a_meeting_that_is_held_twice_in_the_week_of_a_move_keeps_its_uids(api, version, on_march):
    publish_timetable(version)
    move_maths(api, version)
    on_march(23)
    publish_timetable(version)
    events = feed(api, version)
    last_week = {"Mon 22 09 Hall", "Tue 23 14 Annex", "Thu 25 14 Annex"}
    assert len(events) == 9 and last_week < set(events.values())
    on_march(27)
    assert not publish_timetable(version).changes.exists()
    assert feed(api, version) == events


def test_a_deleted_room_stays_for_what_it_held(api, version, on_march):
    publish_timetable(version)
    move_maths(api, version, MON | WED, 9)
    version.term.rooms.filter(name="Hall").delete()
    on_march(22)
    publish_timetable(version)
    assert len(feed(api, version, "room", "Hall")) == 6
    page = f"/timetables/{version.term_id}/room/{api.id['Hall']}/?view=week&week=1"
    assert "Maths" in api.client.get(page).text


def test_the_page_and_the_api_can_change_the_past_too(api, version, on_march):
    publish_timetable(version)
    before = feed(api, version)
    move_maths(api, version)
    on_march(27)
    preview = f"/api/versions/{version.pk}/publish/"
    kept, whole = (api.client.get(preview + query).json() for query in ("", "?keep_past=false"))
    assert (kept["past_ends"], kept["changes"]) == ("2027-03-27", [])
    assert len(whole["changes"]) == 1
    page = f"/versions/{version.pk}/publish/"
    assert "before 27 Mar stay as published" in api.client.get(page).text
    assert api.client.post(f"{page}?keep_past=false").status_code == 302
    assert len(moved(before, feed(api, version))) == 8


def solved(term, start=None):
    name = f"Solve {term.solves.count()}"
    run_solve(SolveJob.objects.create(term=term, start=start, name=name, seconds=1, threads=1).pk)
    return term.timetables.get(name=name)


def test_a_solve_from_a_repaired_version_keeps_the_weekly_room(api, version):
    draft = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    again = solved(draft.term, draft)
    assert faults(again) == []
    assert week(api, again, "Annex", 2) == [("Maths", "Mon")]
    assert week(api, again, "Hall", 3) == [("Maths", "Mon"), ("Maths", "Wed")]


def test_a_solve_keeps_other_classes_off_a_moved_meeting(api, version):
    lost = {"kind": "period-lost", "first": "2027-03-11"}
    draft = api.repaired(version, api.away("2027-03-08"), lost, api.closed("Annex"))
    art = draft.term.classes.get(name="Art")
    art.listed_times.filter(start=9 * 12).update(penalty=50)
    art.listed_rooms.filter(room=api.id["Studio"]).delete()
    again = solved(draft.term, draft)
    assert faults(again) == []
    assert again.placements.get(klass=art).start == 9 * 12  # Maths has the Hall at 14 in week 2


def test_a_closure_that_is_over_bars_nothing(api, version, on_march):
    api.repaired(version, api.closed("Hall", first="2027-03-08"))
    assert week(api, solved(version.term), "Hall", 3) == []
    on_march(9)
    later = solved(version.term)
    assert week(api, later, "Hall", 3) == [("Maths", "Mon"), ("Maths", "Wed")]
    assert faults(later) == []


def test_a_second_repair_starts_from_the_versions_cost(api, version):
    rule = version.term.rules.create(kind="MinGap", level=-4, parameters=[24])
    maths, art = version.term.classes.all()
    for position, klass in enumerate((maths, art)):
        rule.members.create(klass=klass, position=position)
    art.listed_times.filter(start=9 * 12).update(days=MON | WED, start=10 * 12)
    version.placements.filter(klass=art).update(days=MON | WED, start=10 * 12)
    first = api.repaired(version, api.closed("Hall", first="2027-03-08"))
    second = api.repair(first, api.closed("Hall", first="2027-03-24"))
    cost = report_of(first).total
    assert second["cost_before"] == cost > 0
    assert second["points"][0]["total"] < cost + 1
