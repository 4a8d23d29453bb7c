"""Timetabling one department after another."""

import pytest

import solver
from tests.factories import make_class, make_course, make_rule, make_subpart, make_term
from timetabling.domain.problems import build_problem
from timetabling.storage.writing import store_snapshot
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY

pytestmark = pytest.mark.django_db


def share_of(whole, timetable, part):
    """What `timetable`, of the whole term, says about a department's problem."""
    return part.load(whole.save(timetable))


def test_departments_in_turn_rebuild_the_whole_timetable():
    synthetic = generate_term(FACULTY, 0.1)
    term = store_snapshot(synthetic.term)
    whole, base, done = build_problem(term), None, set()
    for department in term.departments.all():
        part = build_problem(term, department=department, base=base)
        committed = {item.department for item in part.problem.classes if item.committed}
        free = {item.department for item in part.problem.classes if not item.committed}
        assert (committed, free) == (done, {department.code})
        assert any(student.attends for student in part.problem.students) == bool(done)
        timetable = share_of(whole, synthetic.hidden, part)
        assert solver.score(part.problem, timetable).hard == 0
        base = part.save(timetable, name=department.name)
        done.add(department.code)
    rebuilt = whole.load(base)
    assert rebuilt.placements == synthetic.hidden.placements
    assert list(map(set, rebuilt.enrollments)) == list(map(set, synthetic.hidden.enrollments))


@pytest.fixture
def shared_course():
    """A lecture that the central office timetables, above a department's two labs."""
    term = make_term()
    central, ours = (term.departments.create(code=code) for code in ("central", "ours"))
    configuration = make_course(term, "C", department=ours)
    lecture = make_class(make_subpart(configuration, department=central, room_count=0), "L")
    labs = make_subpart(configuration, "Lab", room_count=0)
    make_rule(term, "MinDays", lecture, labs, parameters=[2])
    for code in "XY":
        make_class(labs, code, parent=lecture)
    term.students.create(code="S").demands.create(offering=configuration.offering)
    return term, central, ours


def test_unplaced_classes_of_others_are_left_out(shared_course):
    term, _, ours = shared_course
    problem = build_problem(term, department=ours).problem
    assert [(item.key, item.parent) for item in problem.classes] == [("X", None), ("Y", None)]
    assert problem.courses[0].classes == [0, 1]
    assert [rule.kind for rule in problem.rules] == ["Spread"]


def test_a_committed_parent_binds_the_next_department(shared_course):
    term, central, ours = shared_course
    first = build_problem(term, department=central)
    monday, _, tuesday, _ = (solver.Placement(time) for time, _ in first.problem.classes[0].times)
    second = build_problem(
        term, department=ours, base=first.save(solver.Timetable((monday,), ((0,),)))
    )
    assert second.problem.classes[0].pinned == monday
    clashing = solver.Timetable((monday, monday, tuesday), ((0, 1),))
    assert [v.classes for v in solver.score(second.problem, clashing).broken] == [(0, 1)]
    version = second.save(solver.Timetable((monday, tuesday, tuesday), ((0, 1),)))
    whole = build_problem(term)
    assert solver.score(whole.problem, whole.load(version)).hard == 0


def test_another_terms_department_is_refused(shared_course):
    with pytest.raises(solver.InputError, match="another term"):
        build_problem(make_term("Spring"), department=shared_course[1])
