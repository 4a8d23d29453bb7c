from dataclasses import replace
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import solver
from tests.factories import (
    MON,
    block,
    make_course,
    make_lecture,
    make_room,
    make_subpart,
    make_term,
)
from timetabling import models as m
from timetabling.domain.problems import build_problem
from timetabling.domain.versions.storing import pin_class, unpin_class
from timetabling.storage.writing import store_snapshot
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY

pytestmark = pytest.mark.django_db


@pytest.fixture
def term():
    term = make_term()
    student = term.students.create(code="S")
    for code in "AB":
        make_room(term, code)
        student.demands.create(offering=make_lecture(term, code).subpart.configuration.offering)
    return term


def first_options(problem):
    """Class n at its nth time in room n, and the student in every class."""
    placements = (
        solver.Placement(item.times[c].time, (c,)) for c, item in enumerate(problem.classes)
    )
    return solver.Timetable(tuple(placements), ((0, 1),))


def test_settings_reach_the_problem():
    term = make_term(weight_student=7, prohibited_over=90, overbooking=True, days=5, periods=[96])
    problem = build_problem(term).problem
    assert problem.weights == solver.Weights(student=7)
    assert problem.distances == solver.Distances(prohibited_over=90)
    assert (problem.overbooking, problem.days, problem.periods) == (True, 5, (96,))


def test_people_reach_the_problem(term):
    a, b = term.classes.all()
    a.instructors.create(term=term, code="T").absences.create(**block(MON, 8, 12))
    student = term.students.get()
    student.demands.filter(offering__code="A").update(weight=2.5, importance=0.5)
    student.prohibited_classes.add(b)
    problem = build_problem(term).problem
    assert problem.students[0].requests == (solver.Request(0, 2.5, 0.5), solver.Request(1))
    breaches = {v.breach for v in solver.score(problem, first_options(problem)).broken}
    assert breaches == {solver.Breach.INSTRUCTOR_AWAY, solver.Breach.SECTIONING}


def test_unfinished_courses_do_not_make_a_term_infeasible(term):
    make_subpart(m.Configuration.objects.first(), "No classes yet")
    term.students.get().demands.create(offering=make_course(term, "C").offering)
    problem = build_problem(term).problem
    assert solver.score(problem, first_options(problem)).hard == 0


def test_keys_are_unique_and_courses_are_titled(term):
    term.offerings.filter(code="A").update(name="Algebra")
    courses = build_problem(term).problem.courses
    assert [course.name for course in courses] == ["A Algebra", "B"]
    assert [course.configs[0].subparts[0].key for course in courses] == ["A/1/Lec", "B/1/Lec"]


def test_a_version_is_saved_loaded_and_overwritten(term):
    built = build_problem(term)
    timetable = first_options(built.problem)
    version = built.save(timetable, name="First")
    assert built.load(version) == timetable
    partial = solver.Timetable((None, timetable.placements[0]._replace(rooms=(0, 1))), ((1,),))
    built.save(partial, version=version)
    assert built.load(term.timetables.get(name="First")) == partial
    assert (m.Timetable.objects.count(), m.Placement.objects.count()) == (1, 1)


def test_a_version_outlives_edits(term):
    built = build_problem(term)
    timetable = first_options(built.problem)
    version = built.save(timetable)
    term.time_patterns.update(starts=[200])
    term.offerings.get(code="A").delete()
    term.rooms.get(code="A").delete()
    make_lecture(term, "New")
    edited = build_problem(term)
    loaded = edited.load(version)
    assert loaded.placements == (solver.Placement(timetable.placements[1].time, (0,)), None)
    breaches = {v.breach for v in solver.score(edited.problem, loaded).broken}
    assert breaches == {solver.Breach.TIME_NOT_ALLOWED, solver.Breach.UNPLACED}


def test_a_new_holiday_keeps_a_version_valid(term):
    built = build_problem(term)
    version = built.save(first_options(built.problem))
    term.holidays.create(name="Feast", starts_on=date(2027, 9, 20), ends_on=date(2027, 9, 20))
    edited = build_problem(term)
    loaded = edited.load(version)
    assert solver.score(edited.problem, loaded).hard == 0
    assert loaded.placements[0].time.meetings.bit_count() == 3


def test_saving_skips_what_was_deleted_during_the_solve(term):
    built = build_problem(term)
    term.classes.get(code="A").delete()
    term.rooms.get(code="B").delete()
    term.students.all().delete()
    version = built.save(first_options(built.problem))
    connection.check_constraints()
    (placement,) = version.placements.all()
    assert (placement.klass.code, placement.rooms.count()) == ("B", 0)
    assert not version.enrollments.exists()


def test_another_terms_version_is_refused(term):
    foreign = make_term("Spring").timetables.create(name="Theirs")
    built = build_problem(term)
    with pytest.raises(solver.InputError, match="another term"):
        built.load(foreign)
    with pytest.raises(solver.InputError, match="another term"):
        built.save(first_options(built.problem), version=foreign)


def test_pinning(term):
    built = build_problem(term)
    timetable = first_options(built.problem)
    placement = built.save(timetable).placements.get(klass__code="B")
    pin_class(placement)
    pin_class(placement)
    pins = [item.pinned for item in build_problem(term).problem.classes]
    assert pins == [None, timetable.placements[1]]
    unpin_class(placement.klass)
    assert build_problem(term).problem.classes[1].pinned is None


def test_reading_takes_the_same_queries_at_any_size(term):
    synthetic = generate_term(FACULTY, 0.1)
    large = store_snapshot(replace(synthetic.term, name="Large"))
    counts = []
    for each, timetable in ((term, first_options), (large, lambda _: synthetic.hidden)):
        built = build_problem(each)
        version = built.save(timetable(built.problem))
        with CaptureQueriesContext(connection) as queries:
            build_problem(each).load(version)
        counts.append(len(queries))
    assert counts[0] == counts[1] < 70  # about one for each table
