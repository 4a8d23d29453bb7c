"""What one allocation, plan or workbook must not do to another."""

import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver import InputError
from solver.phased.planning import plan
from tests.phased_flow.test_flow import scored
from timetabling.domain import history
from timetabling.domain.moves.copying import copy_version
from timetabling.domain.phased import planning
from timetabling.domain.phased.running import run_step
from timetabling.domain.phased.settings import settings_of
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.recording import record_import
from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.models import Timetable


def test_an_earlier_allocation_is_judged_by_the_courses_that_it_gave(flow, admin_user):
    flow.plan()
    flow.register()
    first = flow.run("allocate")
    flow.term.classes.update(limit=50)
    second = flow.run("allocate")
    assert second["result"]["places"] > first["result"]["places"]
    flow.change(target_credits=10)
    flow.term.students.get(code="real00").registrations.all().delete()
    third = flow.run("allocate")
    assert [scored(job).hard for job in (first, second, third)] == [0, 0, 0]
    copy = copy_version(admin_user, scored(first).version)
    assert report_of(copy).hard == 0
    copy.enrollments.first().delete()
    copy.save()
    assert report_of(Timetable.objects.get(pk=copy.pk)).hard == 1


def test_groups_stay_out_of_lists_public_pages_and_files(flow):
    version = Timetable.objects.get(pk=flow.plan()["version"])
    publish_timetable(version)
    term = flow.term.pk
    for address in (
        f"/terms/{term}/students/",
        f"/api/students/?term={term}",
        f"/timetables/{term}/?q=English",
        f"/timetables/{term}/changes/",
        f"/api/timetables/{term}/subjects/",
        f"/versions/{version.pk}/download/",
    ):
        response = flow.client.get(address)
        assert response.status_code == 200, address
        for trace in ("-group-", "group 1", "<student"):
            assert trace not in response.text, address
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(flow.client.get(f"/terms/{term}/workbook/").content)
    )
    assert len(book.get_sheet_by_name("Students").to_python()) == 1


def test_a_search_that_seats_nobody_saves_no_plan(flow, monkeypatch):
    def seating_nobody(task, stop, **_options):
        return replace(plan(task, stop), sections=((),) * len(task.groups))

    good = flow.plan()["version"]
    monkeypatch.setattr(planning, "plan", seating_nobody)
    run_step(flow.start("plan").json()["id"])
    assert "No group got a section" in flow.page("plan/")
    assert [version.pk for version in flow.term.timetables.all()] == [good]


def test_edits_that_allocating_again_would_drop_are_pointed_out(flow):
    flow.plan()
    flow.register()
    version = Timetable.objects.filter(pk=flow.run("allocate")["version"])
    assert "without these edits" not in flow.page("students/")
    version.update(revision=1)
    assert "without these edits" in flow.page("students/")


def test_a_hall_that_is_too_small_is_not_waved_through(make_flow):
    flow = make_flow(seats=5)
    assert "You can go on as it is" in flow.page("demand/")
    flow.term.classes.filter(code="EDU A").update(limit=3)
    history.record(flow.term, None, "changed", label="Hall")
    assert "Raise the main lectures' limits first" in flow.page("demand/")


def set_numbers(term, *rows):
    files = [("planning-settings.csv", "\n".join(["Planning setting,Number", *rows]).encode())]
    record_import(import_spreadsheets(files, term), files, None)


def test_settings_travel_in_the_workbook(flow):
    set_numbers(flow.term, "Students in a group,10", "cost of an isolated lecture,0")
    flow.change(dropped_pairs=[["Biology", "English"]])
    set_numbers(flow.term, "ECTS to give each student,12.5")
    assert settings_of(flow.term).dropped_pairs == [["Biology", "English"]]
    files = [("term.xlsx", flow.client.get(f"/terms/{flow.term.pk}/workbook/").content)]
    assert not import_spreadsheets(files, flow.term).updated
    copy = settings_of(import_spreadsheets(files, "Copy").term)
    assert (copy.quantum_size, copy.isolation_weight, copy.target_credits) == (10, 0, 12.5)
    assert copy.dropped_pairs == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Students in a group,2.5", "whole number of 1 to 1,000"),
        ("ECTS in a full term,0", "out of range"),
        ("Students in group,4", "Students in a group"),
    ],
)
def test_a_wrong_setting_is_named(flow, row, words):
    with pytest.raises(InputError, match=f"row 2.*{words}"):
        set_numbers(flow.term, row)
