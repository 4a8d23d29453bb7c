"""Describing what happened, and what applying a repair writes."""

from datetime import UTC, datetime

import pytest

from timetabling import models as m
from timetabling.domain import history
from timetabling.domain.repairs import applying
from timetabling.domain.repairs.running import run_repair
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.storing import pin_class


def hard(version):
    return report_of(m.Timetable.objects.get(pk=version.pk)).hard


@pytest.mark.parametrize(
    ("kind", "fields", "after"),
    [
        ("room-closed", {"room": "Studio"}, ("Art", "Tue 9", "Hall")),
        (
            "instructor-away",
            {"instructor": "Dr Oak", "days": ["Wed"]},
            ("Maths", "Tue/Thu", "Hall"),
        ),
        ("period-lost", {"days": ["Tue"], "end": "12:00"}, ("Art", "Tue 14", "Studio")),
        ("placement-forbidden", {"class": "Art", "room": "Studio"}, ("Art", "Tue 9", "Hall")),
        ("placement-forbidden", {"class": "Art", "end": "12:00"}, ("Art", "Tue 14", "Studio")),
        ("class-grown", {"class": "Art", "size": 30}, ("Art", "Tue 9", "Hall")),
    ],
    ids=["room", "instructor", "period", "room barred", "hours barred", "grown"],
)
def test_a_lasting_disruption_is_repaired_and_recorded(api, version, kind, fields, after):
    fields = {name: api.id.get(str(value), value) for name, value in fields.items()}
    job = api.repair(version, {"kind": kind, **fields})
    (move,) = job["points"][0]["moves"]
    time, (room,) = move["after"]["time"], move["after"]["rooms"]
    assert (move["class"]["name"], time[: len(after[1])], room["name"]) == after
    assert job["points"][0]["fewest_proven"]
    assert hard(version) == 0
    draft = api.apply(job)
    assert hard(draft) == 0 < hard(version)
    assert report_of(draft).total == job["points"][0]["total"]
    assert not draft.dated_weeks.exists()


def test_two_drafts_record_a_disruption_once(api, version):
    apart = {"kind": "no-overlap", "courses": [row.pk for row in version.term.offerings.all()]}
    jobs = [api.repair(version, api.closed("Studio"), apart) for _ in range(2)]
    drafts = [api.apply(job) for job in (*jobs, jobs[0])]
    assert drafts[0] == drafts[2] != drafts[1]
    assert (m.RoomClosure.objects.count(), m.DistributionRule.objects.count()) == (1, 1)
    assert m.Edit.objects.filter(action="changed").count() == 2
    assert [api.read(job)["edits_since"] for job in jobs] == [0, 2]


def test_an_added_class_has_no_meetings_in_the_past(api, version):
    version.placements.filter(klass=api.id["Art"]).delete()
    draft = api.repaired(
        version, {"kind": "class-added", "class": api.id["Art"]}, since="2027-03-15"
    )
    entry = report_of(draft).entries.get(name="Art")
    assert (hard(draft), entry.real_dates) == (0, 1 << 15 | 1 << 22)


def test_a_pin_that_is_ruled_out_is_removed(api, version):
    pin_class(version.placements.get(klass=api.id["Art"]))
    job = api.repair(version, api.closed("Studio"))
    assert [one["name"] for one in job["points"][0]["unpins"]] == ["Art"]
    api.apply(job)
    assert not m.Pin.objects.exists()


def test_the_page_links_what_blocks_a_repair(api, version):
    job = api.repair(version, api.closed("Hall"), api.closed("Studio"))
    assert (job["impossible"], job["points"]) == (True, [])
    page = api.client.get(f"/repairs/{job['id']}/").text
    assert "No repair exists" in page
    assert f'<a href="/classes/{api.id["Art"]}/">Art</a>' in page


def test_a_repair_says_what_has_changed_since(api, version):
    job = api.repair(version, api.closed("Studio"))
    history.record(version.term, None, "changed")
    assert "edited once since" in api.client.get(f"/repairs/{job['id']}/").text
    steps = [{"class": api.id["Maths"], "time": None}]
    api.post(f"versions/{version.pk}/editor/apply", 200, revision=0, steps=steps)
    refusal = api.post(f"repairs/{job['id']}/apply", 400, key=job["points"][0]["key"])
    assert refusal["cause"] == api.read(job)["outdated"] != ""
    assert not m.RoomClosure.objects.exists()


def test_a_cancelled_repair_does_not_run(api, version):
    job = api.post("repairs", version=version.pk)
    api.post(f"repairs/{job['id']}/stop", 200)
    run_repair(job["id"])
    assert "stopped before it found" in api.client.get(f"/repairs/{job['id']}/").text


def test_mistakes_name_their_field(api, version):
    mistakes = [
        ("room", {"kind": "room-closed"}),
        ("room", {"kind": "room-closed", "room": 10**9}),
        ("first", api.closed("Hall", first="2027-04-01")),
        ("last", api.closed("Hall", first="2027-03-09", last="2027-03-08")),
        ("end", api.closed("Hall", start="12:00", end="9:00")),
        ("days", api.closed("Hall", first="2027-03-08", days=["Tue"])),
        ("size", api.closed("Hall", size=3)),
        ("days", {"kind": "period-lost"}),
        ("class", {"kind": "class-added", "class": api.id["Art"]}),
    ]
    for field, one in mistakes:
        found = api.post("repairs", 400, version=version.pk, happenings=[one], since=None)
        assert list(found["happenings"]["0"]) == [field]
    assert "since" in api.post("repairs", 400, version=version.pk, since="2028-01-01")


def test_the_form_keeps_what_was_typed(api, version):
    address = f"/terms/{version.term_id}/repairs/new/"
    data = {"version": version.pk, "seconds": 5, "extra_changes": 1, "part": "p0:room-closed"}
    data |= {"p0-room": api.id["Hall"], "p0-start": "noon"}
    added = api.client.post(address, data | {"add": "period-lost"}).text
    assert ('value="noon"' in added, "not a time of day" in added) == (True, False)
    assert "not a time of day" in api.client.post(address, data).text
    api.client.post(address, data | {"p0-start": "12:00"})
    job = m.RepairJob.objects.get()
    assert str(job).startswith("Hall is closed 12:00")
    assert 'value="12:00"' in api.client.get(f"{address}?again={job.pk}").text


def test_courses_are_kept_apart_in_listed_weeks(api, version):
    lost = {"kind": "period-lost", "first": "2027-03-11"}
    draft = api.repaired(version, api.away("2027-03-08"), lost)  # Maths: once on Tuesday at 14
    later = {"kind": "placement-forbidden", "class": api.id["Art"], "end": "12:00"}
    apart = {"kind": "no-overlap", "courses": [row.pk for row in version.term.offerings.all()]}
    assert api.repair(draft, later)["points"]
    assert api.repair(draft, later, apart)["impossible"]


def test_a_pin_from_another_draft_moves_nothing_and_stays(api, version):
    pin_class(version.placements.get(klass=api.id["Art"]))
    m.Pin.objects.update(start=12 * 14)
    assert api.repair(version, api.closed("Annex"))["points"][0]["moves"] == []
    api.repaired(version, api.closed("Studio"))
    assert m.Pin.objects.exists()


def test_a_repair_is_refused_once_a_meeting_that_it_moves_is_past(api, version, monkeypatch):
    job = api.repair(version, api.closed("Studio"), since="2027-03-08")
    m.RepairJob.objects.update(read_at=datetime(2027, 3, 8, 8, tzinfo=UTC))
    m.Timetable.objects.update(updated_at=datetime(2027, 3, 1, tzinfo=UTC))
    monkeypatch.setattr(applying, "now", lambda: datetime(2027, 3, 11, 8, tzinfo=UTC))
    refusal = api.post(f"repairs/{job['id']}/apply", 400, key=job["points"][0]["key"])
    assert "days that have passed" in refusal["cause"]
    assert refusal["cause"] in api.client.get(f"/repairs/{job['id']}/").text
    monkeypatch.setattr(applying, "now", lambda: datetime(2027, 3, 9, 8, tzinfo=UTC))
    assert hard(api.apply(job)) == 0


def test_the_page_warns_that_a_dated_record_binds_later_solves(api, version):
    cases = [api.closed("Hall", first="2027-03-08"), api.away("2027-03-08"), api.closed("Hall")]
    pages = [api.client.get(f"/repairs/{api.repair(version, one)['id']}/").text for one in cases]
    assert ["Until it is over" in page for page in pages] == [True, True, False]


def test_the_page_names_another_departments_class_that_is_hit(api, version):
    pin_class(version.placements.get(klass=api.id["Art"]))
    version.term.classes.filter(pk=api.id["Art"]).update(committed=True)
    job = api.repair(version, api.closed("Studio"))
    assert job["points"][0]["moves"] == []
    assert "ask them to move it" in api.client.get(f"/repairs/{job['id']}/").text
