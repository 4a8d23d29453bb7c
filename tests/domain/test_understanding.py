"""Comparing versions, walks, the use of rooms, and what edits do to a version."""

from dataclasses import replace

import pytest
from django.utils import timezone

import solver
from solver import Placement, RoomOption, TimeOption
from solver.editing import Fault
from tests import college
from tests.college import AULA, DRAFT, LAB_2, LAB_10, MONDAY, PROBLEM, TUESDAY, WEDNESDAY, at
from tests.factories import block, make_lecture, make_term
from timetabling.domain.history import record
from timetabling.domain.moves.copying import copy_version
from timetabling.domain.moves.register import Register
from timetabling.domain.problems import build_problem
from timetabling.domain.sheets.browsing import find_classes, find_findings
from timetabling.domain.versions.reports import report_of, write_report
from timetabling.domain.versions.rescoring import count_damage, edits_since_made, is_current
from timetabling.domain.versions.room_use import room_use
from timetabling.exchange import import_term
from timetabling.exchange.recording import record_import
from timetabling.models import Timetable

ON_WEDNESDAY = Placement(at(WEDNESDAY, 9), (AULA,))


def rescored(version):
    return report_of(Timetable.objects.get(pk=version.pk))


def save(draft, version=None, **changes):
    return build_problem(draft.term).save(college.draft_with(**changes), "Other", version=version)


def close(term, name, day):
    room = term.rooms.get(name=name)
    room.closures.create(**block(day, 8, 18))
    record(term, None, "changed", room)


def blame(report):
    found = find_findings(report, "broken")
    return {finding.entries.all()[0].name: finding.by_edit for finding in found}


def test_an_edit_is_blamed_only_for_what_it_broke(draft, admin_client):
    version = save(draft, etching=Placement(at(TUESDAY, 15, (1,)), (AULA,)))
    assert blame(report_of(version)) == {"Etching 1": False}
    close(draft.term, "Lab 10", MONDAY)
    assert "Data changed since" in admin_client.get(f"/terms/{draft.term_id}/").text
    assert blame(rescored(version)) == {"Biology 1": True, "Etching 1": False}

    draft.term.classes.filter(name="Etching 1").update(name="Engraving 1")
    record(draft.term, None, "changed")
    report = rescored(version)
    assert blame(report) == {"Biology 1": True, "Engraving 1": False}
    assert (report.before_edits["hard"], report.hard) == (1, 2)

    address = f"/versions/{version.pk}"
    assert "1 hard rule no longer holds" in admin_client.get(f"{address}/week/", follow=True).text
    page = admin_client.get(f"{address}/edits-since/").text
    assert "Lab 10 is not open to Biology 1" in page
    assert "1 hard rule was broken already" in page
    assert "Engraving" not in page
    assert admin_client.get(f"/api{address}/edits-since/").json()["count"] == 2
    assert admin_client.get(f"/api{address}/findings/?only=by_edit").json()["count"] == 1


def test_an_override_is_not_blamed_on_an_edit(draft, admin_client):
    report_of(draft)
    save(draft, draft, etching=Placement(at(TUESDAY, 15, (1,)), (AULA,)))
    message = "Etching 1 may not meet Tue 15:00-16:00"
    fault = Fault(solver.Violation(solver.Breach.TIME_NOT_ALLOWED, message, (4,)))
    key = Register(build_problem(draft.term)).fault_key(fault)
    draft.overrides.create(key=key, message=message, author="Ada", at=timezone.now())
    close(draft.term, "Lab 10", MONDAY)
    assert blame(rescored(draft)) == {"Biology 1": True, "Etching 1": False}
    assert "Overridden by Ada" in admin_client.get(f"/versions/{draft.pk}/rules/").text


def test_a_conflict_made_by_a_move_is_not_blamed_on_an_edit(draft):
    version = save(draft, algebra=ON_WEDNESDAY)
    report_of(version)
    close(draft.term, "Aula", WEDNESDAY)
    save(draft, version)
    assert [f.by_edit for f in find_findings(rescored(version), "conflicts")] == [False, False]


def test_a_copy_remembers_what_edits_broke(draft, admin_user):
    report_of(draft)
    close(draft.term, "Lab 10", MONDAY)
    rescored(draft)
    report = rescored(copy_version(admin_user, draft))
    assert blame(report) == {"Biology 1": True}
    assert (edits_since_made(report).count(), report.before_edits["hard"]) == (1, 0)
    assert report.entries.count() == rescored(draft).entries.count() == 5


def test_a_class_added_since_is_unplaced_by_an_edit(draft):
    report_of(draft)
    record(draft.term, None, "added", make_lecture(draft.term, "Fencing"))
    assert count_damage(rescored(draft))["unplaced"] == 1


def test_an_import_is_no_edit_since_its_own_version(db):
    files = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]
    imported = import_term(files, "College")
    record_import(imported, files, None)
    assert imported.term.edits.count() == 1
    assert not edits_since_made(rescored(imported.timetables[0]))


@pytest.mark.parametrize("change", ["edit", "move"])
def test_a_change_during_scoring_is_not_missed(draft, change):
    read_at, built = timezone.now(), build_problem(draft.term)
    if change == "edit":
        close(draft.term, "Aula", MONDAY)
    else:
        save(draft, Timetable.objects.get(), algebra=None)
    write_report(draft, built, DRAFT, read_at)
    assert not is_current(Timetable.objects.get().report)
    assert rescored(draft).hard == 1


def test_a_large_term_says_that_it_is_being_scored(draft, admin_client, monkeypatch):
    monkeypatch.setattr("frontend.views.versions.scoring.QUICKLY_SCORED", 4)
    address = f"/versions/{draft.pk}/classes/?only=time"
    waiting = admin_client.get(address)
    assert "checked again" in waiting.text
    page = admin_client.get(waiting["Refresh"].removeprefix("0; url="))
    assert page.context["only"] == "time"
    assert "waited" not in page.text
    assert "Refresh" not in admin_client.get(address)


def reasons(report):
    (entry,) = find_classes(report, "unplaced")
    return [(b.message, b.evictions, *map(str, b.entries.all())) for b in entry.blockers.all()]


def test_why_a_class_is_unplaced_outlasts_edits_and_moves(db):
    files = [("college.xml", college.problem_file(college.OVERFULL))]
    built = build_problem(import_term(files, "Overfull").term)
    timetable = college.draft_with(chemistry=None)
    version, taken = built.save(timetable), "The room is taken"
    write_report(
        version, built, timetable, timezone.now(), {2: [solver.Blocker(taken, (1,), 1, 7)]}
    )
    close(version.term, "Aula", WEDNESDAY)
    assert reasons(rescored(version)) == [(taken, 7, "Biology 1")]

    biology = Placement(at(TUESDAY, 9), (LAB_10,))
    built.save(college.draft_with(chemistry=None, biology=biology), version=version)
    assert reasons(rescored(version)) == [("A time and a room are free for it", 0)]
    built.save(timetable, version=version)
    assert reasons(rescored(version)) == [(taken, 7, "Biology 1")]
    assert reasons(report_of(built.save(timetable, "Never solved"))) == [(taken, 0, "Biology 1")]


def test_classes_are_listed_by_what_they_lose_and_not_by_penalty(db):
    algebra, biology, chemistry, *rest = PROBLEM.classes
    classes = (
        replace(algebra, times=(TimeOption(at(MONDAY, 9), 5), TimeOption(at(WEDNESDAY, 9), 4))),
        replace(biology, times=(TimeOption(at(MONDAY, 9), 3), TimeOption(at(WEDNESDAY, 9), 0))),
        replace(chemistry, rooms=(RoomOption(LAB_2, 9),)),
        *rest,
    )
    files = [("college.xml", college.problem_file(replace(PROBLEM, classes=classes)))]
    report = report_of(build_problem(import_term(files, "College").term).save(DRAFT))

    def losers(only):
        return [(e.name[0], getattr(e.loss, only)) for e in find_classes(report, only)]

    assert losers("time") == [("B", 3), ("A", 1)]
    assert losers("room") == []
    assert losers("distribution") == [("D", 1.5), ("E", 1.5)]


def test_back_to_backs_say_how_far_the_instructor_walks(draft, admin_client):
    term = draft.term
    bold = term.instructors.create(code="B", name="Dr Brisk")
    for klass in term.classes.filter(name__in=["Algebra 1", "Chemistry 1", "Drawing 1"]):
        klass.instructors.add(bold)
    (walk,) = admin_client.get(f"/api/versions/{draft.pk}/walks/").json()["results"]
    assert (walk["first"]["name"], walk["second"]["name"]) == ("Algebra 1", "Chemistry 1")
    assert (walk["days"], walk["minutes_needed"], walk["too_far"]) == (["Mon"], 30, True)
    page = f"/versions/{draft.pk}/walks/"
    assert "30 min, in a break of 0" in admin_client.get(f"{page}?only=too_far&q=brisk").text
    assert "Dr Brisk" not in admin_client.get(f"{page}?only=penalised").text


def test_room_use_counts_minutes_weeks_and_seats(draft):
    half_past = Placement(replace(at(MONDAY, 10), start=126), (LAB_2,))
    report = report_of(save(draft, chemistry=half_past, etching=None))
    use = room_use(report)
    assert (use.days, use.hours) == ([0, 1], [9, 10, 11])
    assert {row.name: [cell.in_use for cell in row.cells] for row in use.rows} == {
        "Aula": [100, 0, 0, 50, 0, 0],
        "Lab 2": [0, 50, 50, 0, 0, 0],
        "Lab 10": [100, 0, 0, 0, 0, 0],
    }
    assert use.rows[0].cells[0].seats_filled == 15  # three students on twenty seats
    assert use.rows[0].cells[3].seats_filled == 50  # a cohort's class, with a limit of ten
    assert [room_use(report, week).rows[0].cells[3].in_use for week in (1, 2)] == [100, 0]

    labs = draft.term.buildings.create(code="L", name="Labs")
    draft.term.rooms.filter(name__startswith="Lab").update(building=labs)
    (row,) = room_use(report, by="building", building=labs.pk).rows
    assert (row.name, row.rooms, row.cells[0].in_use) == ("Labs", 2, 50)
    assert [row.name[:1] for row in room_use(report, by="size").rows] == ["0"]
    assert room_use(report, size=100).rows == []


def test_a_comparison_counts_and_filters_the_changes(draft, admin_client):
    drawing = Placement(at(TUESDAY, 14, (0,)), (LAB_2,))
    other = save(draft, algebra=ON_WEDNESDAY, drawing=drawing, etching=None)
    address = f"/api/versions/{other.pk}/compare/"
    found = admin_client.get(address).json()
    assert found["changes"] == {"classes": 2, "time": 2, "room": 1, "placed": 0, "unplaced": 1}
    assert [found[side]["score"]["conflicts"]["all"] for side in ("before", "after")] == [2, 0]
    assert [found["affected"][kind] for kind in ("student", "instructor", "room")] == [3, 1, 2]

    def moved(query):
        rows = admin_client.get(f"{address}classes/?{query}").json()["results"]
        return [row["before"]["name"][0] for row in rows]

    (lab,) = admin_client.get(f"{address}affected/?kind=room&q=lab").json()["results"]
    assert moved("") == ["A", "D", "E"]
    assert moved("only=room") == moved("q=lab") == moved(f"kind=room&subject={lab['id']}") == ["D"]
    assert moved("only=unplaced") == ["E"]


def test_a_student_in_another_section_is_affected(draft, admin_client):
    other = build_problem(draft.term).save(replace(DRAFT, enrollments=((0, 1), (0, 2), (1,))))
    (pat,) = admin_client.get(f"/api/versions/{other.pk}/compare/affected/").json()["results"]
    assert (pat["name"], pat["classes"], pat["swapped"]) == ("Pat Quill", [], 1)


def test_bad_queries_are_refused_or_ignored(draft, admin_client):
    foreign = make_term("Other").timetables.create(name="Foreign")
    save(draft)
    for query in (
        f"compare/?against={foreign.pk}",
        f"compare/?against={2**70}",
        f"figures/?against={2**70}",
        "compare/classes/?kind=room",
        "room-use/?week=3",
        "room-use/?size=7",
    ):
        assert admin_client.get(f"/api/versions/{draft.pk}/{query}").status_code == 400, query
    odd = f"against={foreign.pk}&week=x&size=7&by=x&kind=x&of=x&only=x&q=%00&page=0"
    for tab in ("compare", "room-use", "walks", "curricula", "edits-since"):
        page = admin_client.get(f"/versions/{draft.pk}/{tab}/?{odd}")
        assert page.status_code == 200
        assert "Foreign" not in page.text
