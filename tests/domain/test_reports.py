from dataclasses import replace

import pytest

from solver import InputError, Placement
from tests import college
from timetabling.domain.problems import build_problem
from timetabling.domain.sheets.browsing import find_classes, find_findings, find_subjects
from timetabling.domain.versions.pins import pin_states, set_pin
from timetabling.domain.versions.reports import report_of
from timetabling.models import Entry, Sheet, Timetable


def names(rows):
    return [row.name for row in rows]


def test_the_report_holds_the_score(draft):
    report = report_of(draft)
    assert (report.total, report.hard, report.classes) == (13, 0, 5)
    assert report.conflicts == {"all": 2, "overlap": 1, "distance": 1, "hard": 2, "avoidable": 0}
    assert sum(c["cost"] * c["weight"] for c in report.criteria) == report.total


@pytest.mark.parametrize(
    ("only", "classes"),
    [
        ("overlap", ["Algebra 1", "Biology 1"]),
        ("distance", ["Algebra 1", "Chemistry 1"]),
        ("distribution", ["Drawing 1", "Etching 1"]),
    ],
)
def test_findings_lead_to_their_classes(draft, only, classes):
    [finding] = find_findings(report_of(draft), only)
    assert names(finding.entries.all()) == classes


def test_unplaced_classes_and_broken_rules_are_counted_apart(draft):
    clash = Placement(college.at(college.MONDAY, 9), (college.LAB_10,))
    version = build_problem(draft.term).save(college.draft_with(algebra=None, chemistry=clash))
    report = report_of(version)
    assert names(find_classes(report, "unplaced")) == ["Algebra 1"]
    assert report.broken == find_findings(report, "broken").count() == 3


def test_a_student_left_out_of_a_timetabled_course_is_a_fault(draft):
    timetable = replace(college.DRAFT, enrollments=((0,), (0, 2), (0,)))
    [finding] = find_findings(report_of(build_problem(draft.term).save(timetable)), "broken")
    assert finding.message == "Zoë Dvořáková has no seat in Biology"


def test_a_report_is_written_once_and_again_when_its_version_changes(draft):
    first = report_of(draft)
    assert report_of(Timetable.objects.get()).pk == first.pk
    build_problem(draft.term).save(college.draft_with(algebra=None), version=draft)
    assert report_of(Timetable.objects.get()).unplaced == 1
    assert (Sheet.objects.count(), Entry.objects.count()) == (1, 5)


def test_search_ignores_case_accents_and_word_order(draft):
    found = find_subjects(report_of(draft), "student", "DVORAK zoe")
    assert names(found) == ["Zoë Dvořáková"]


def test_numbers_in_names_sort_by_value(draft):
    assert names(find_subjects(report_of(draft), "room")) == ["Aula", "Lab 2", "Lab 10"]


def test_a_pin_is_no_fault_of_another_version(admin_user, draft):
    report = report_of(draft)
    algebra = report.entries.get(name="Algebra 1")
    set_pin(admin_user, report, algebra, pinned=True)
    moved = Placement(college.at(college.WEDNESDAY, 9), (college.AULA,))
    other = report_of(build_problem(draft.term).save(college.draft_with(algebra=moved)))
    assert other.hard == 0
    assert pin_states(report, report.entries.all()) == {algebra.ref: "here"}
    assert pin_states(other, other.entries.all()) == {algebra.ref: "elsewhere"}


def test_an_unplaced_class_cannot_be_pinned(admin_user, draft):
    report = report_of(build_problem(draft.term).save(college.draft_with(algebra=None)))
    with pytest.raises(InputError, match="Algebra 1 is not placed"):
        set_pin(admin_user, report, report.entries.get(name="Algebra 1"), pinned=True)
