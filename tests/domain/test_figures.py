"""A timetable's figures, and its conflicts by curriculum."""

from dataclasses import replace

import pytest

import solver
from solver import Placement, Request, RoomOption, Student, TimeOption
from tests import college
from tests.college import DRAFT, PROBLEM, at
from tests.curricula import ALGEBRA, BIOLOGY, CHEMISTRY, DRAWING, curriculum, row
from timetabling.domain.curricula import outcomes
from timetabling.domain.curricula.combinations import set_combination
from timetabling.domain.curricula.enrollments import refresh_enrollments
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.sheets.browsing import classes_of
from timetabling.domain.sheets.weeks import arrange, mark_faults
from timetabling.domain.versions.differences import count_changes, differences
from timetabling.domain.versions.figures import figures_of
from timetabling.domain.versions.reports import report_of


def test_optional_conflicts_count_in_full_and_apart():
    zoe = Student("1", "Zoë", requests=(Request(0), Request(1, importance=0.2)))
    figures = figures_of(replace(PROBLEM, students=(zoe, *PROBLEM.students[1:])), DRAFT)
    assert (figures.conflicts, figures.core_conflicts) == (2, 1)
    assert (figures.enrollments, figures.core_enrollments) == (5, 4)
    assert (figures.conflict_share, figures.core_conflict_share) == (40, 25)
    assert (figures.courses, figures.core_courses, figures.core_classes) == (5, 4, 4)


def test_satisfaction_runs_from_the_worst_options_to_the_best():
    algebra = PROBLEM.classes[0]
    times = TimeOption(at(1, 9), -1), TimeOption(at(2, 9), -4), TimeOption(at(4, 9), 8)
    algebra = replace(algebra, times=times, rooms=(RoomOption(0, 4), RoomOption(1, 1)))
    figures = figures_of(replace(PROBLEM, classes=(algebra, *PROBLEM.classes[1:])), DRAFT)
    assert (figures.time_satisfaction, figures.room_satisfaction) == (75, 0)
    assert figures_of(PROBLEM, DRAFT).time_satisfaction is None


def test_a_rule_is_satisfied_pair_by_pair():
    """Müller's example: of four classes that want different rooms, two share one."""
    rule = solver.Rule("DifferentRoom", (0, 1, 2, 3), penalty=4)
    figures = figures_of(replace(PROBLEM, rules=(rule,)), DRAFT)
    assert figures.distribution_satisfaction == pytest.approx(100 * 5 / 6)


def test_a_sequence_is_satisfied_pair_by_pair_too():
    """Algebra and Chemistry are back to back, and Drawing is on another day than either."""
    rule = solver.Rule("BackToBack", (0, 2, 3), penalty=1)
    figures = figures_of(replace(PROBLEM, rules=(rule,)), DRAFT)
    assert figures.distribution_satisfaction == pytest.approx(100 / 3)


def test_a_time_that_is_not_allowed_satisfies_nothing():
    algebra = replace(PROBLEM.classes[0], times=(TimeOption(at(2, 9)), TimeOption(at(4, 9), 4)))
    problem = replace(PROBLEM, classes=(algebra, *PROBLEM.classes[1:]))
    assert figures_of(problem, DRAFT).time_satisfaction == 0


def test_a_class_that_changes_time_and_room_is_one_change():
    before = dict.fromkeys(range(4), (at(1, 9), [1]))
    after = {0: (at(2, 9), [2]), 1: (at(1, 9), [2]), 2: before[2], 7: before[2]}
    assert count_changes(differences(before, after).values()) == (2, 1, 2, 1, 1)


@pytest.fixture
def report(draft):
    """Algebra overlaps Biology, and is too far from Chemistry. Two students have both majors."""
    term = draft.term
    maths = curriculum(term, row(ALGEBRA), row(CHEMISTRY, role="optional"), code="MAT", students=3)
    science = curriculum(term, row(BIOLOGY), row(DRAWING), students=2)
    set_combination(maths.classifications.get(), science.classifications.get(), 2)
    refresh_enrollments(term)
    built = build_problem(term)
    seats = tuple(tuple(r.course for r in student.requests) for student in built.problem.students)
    return report_of(built.save(replace(DRAFT, enrollments=seats), "With curricula"))


def test_conflicts_are_listed_by_curriculum_and_courses(report):
    found = [
        (c.name, [course["name"] for course in c.courses], c.students, c.core)
        for c in outcomes.find_conflicts(report)
    ]
    assert found == [
        ("MAT + SCI, 01", ["Algebra", "Biology"], 2, True),
        ("MAT + SCI, 01", ["Algebra", "Chemistry"], 2, False),
        ("MAT, 01", ["Algebra", "Chemistry"], 1, False),
    ]
    # Zoë and Ian, who follow no curriculum, have one each.
    assert (report.figures["conflicts"], report.figures["core_conflicts"]) == (7, 4)
    assert report.conflicts["all"] == 7
    assert outcomes.find_conflicts(report, "optional", "sci chem").count() == 1


def test_a_week_has_its_own_classes_and_conflicts(report):
    def marks(name):
        subject = report.subjects.get(name=name)
        week = arrange(report, list(classes_of(subject)), None)
        mark_faults(week, report, subject)
        return {m.entry.name.split()[0]: len(m.findings) for m in week.meetings}

    assert marks("SCI, 01") == {"Biology": 0, "Drawing": 0}
    assert marks("MAT, 01") == {"Algebra": 1, "Chemistry": 1}
    assert marks("MAT + SCI, 01") == {"Algebra": 2, "Biology": 1, "Chemistry": 1, "Drawing": 0}


def test_a_published_week_outlives_its_curriculum(report, client):
    term = report.version.term
    subject = publish_timetable(report.version).subjects.get(name="SCI, 01")
    assert not outcomes.predates_students(report)
    term.curricula.all().delete()
    refresh_enrollments(term)
    assert outcomes.predates_students(report)
    assert "Drawing 1" in client.get(f"/timetables/{term.pk}/classification/{subject.ref}/").text


def test_the_report_links_to_classes_and_counts_changes(report, draft, admin_client):
    built = build_problem(draft.term)
    moved = college.draft_with(algebra=Placement(at(college.WEDNESDAY, 9), (college.AULA,)))
    other = built.save(moved, "Moved")
    address = f"/versions/{report.version_id}"
    page = admin_client.get(f"{address}/curricula/?only=core")
    assert f"{address}/classes/{built.class_ids[1]}/" in page.text
    figures = admin_client.get(f"/api{address}/figures/?against={other.pk}").json()
    assert [figures["changes"][name] for name in ("against", "time", "room")] == [other.pk, 1, 0]
    (listed,) = admin_client.get(f"/api{address}/curriculum-conflicts/?only=core").json()["results"]
    assert listed["classes"] == [built.class_ids[:2]]
