import json
import subprocess
import sys
from itertools import combinations
from statistics import mean

import pytest
from pytest import approx

import solver
from timetabling.domain.curricula.enrollments import stale_enrollments
from timetabling.domain.problems import build_problem
from timetabling.snapshot.intakes import plan_of
from timetabling.snapshot.levels import Level
from timetabling.snapshot.problem import problem_of
from timetabling.snapshot.term import targets
from timetabling.synthetic import DEMO_NAME, load_demo_term
from timetabling.synthetic.export import problem_for_file
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY, UNIVERSITY


def measures(synthetic):
    problem, hidden = problem_of(synthetic.term), synthetic.hidden
    assert solver.score(problem, hidden).broken == ()
    classes, enrollments = len(problem.classes), sum(map(len, hidden.enrollments))
    neighbours = {pair for taken in hidden.enrollments for pair in combinations(sorted(taken), 2)}
    return {
        "courses": len(problem.courses),
        "classes": classes,
        "students": len(problem.students),
        "rooms": len(problem.rooms),
        "demands": len(synthetic.term.demands),
        "programmes": len({(c.majors, c.year > 3) for c in synthetic.classifications}),
        "classifications": len(synthetic.classifications),
        "classes per subpart": classes / len(synthetic.term.subparts),
        "classes per student": enrollments / len(problem.students),
        "meetings per class": mean(p.time.days.bit_count() for p in hidden.placements),
        "times per class": mean(len(item.times) for item in problem.classes),
        "rooms per class": mean(len(item.rooms) for item in problem.classes),
        "rules per class": sum(len(rule.classes) for rule in problem.rules) / classes,
        "neighbours per class": 2 * len(neighbours) / classes,
    }


def assert_near(found, expected, within):
    assert {name: found[name] for name in expected} == approx(expected, rel=within)


@pytest.fixture(scope="module", autouse=True)
def short_searches():
    """Head counts are exact however long the overlaps are worked on."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solver.enrollment.search.MOVES_PER_CHOICE", 100)
        yield


@pytest.fixture(scope="module")
def faculty():
    return generate_term(FACULTY)


@pytest.mark.slow
def test_the_faculty_is_shaped_like_masaryks(faculty):
    published = {"courses": 1225, "classes": 1831, "students": 4301, "demands": 57861}
    assert_near(measures(faculty), published | {"programmes": 210, "classifications": 470}, 0.03)
    term = faculty.term
    assert len(term.curricula) == approx(210, rel=0.02)
    assert len(term.classifications) + len(term.combinations) == 470
    assert mean(len(row.majors) == 2 for row in term.curricula) > 0.7
    years = [intake.year for intake in plan_of(term).intakes]
    taken = targets(row[:2] for row in term.demands)
    assert sum(year.students for year in years) == len(taken) == len(term.students)
    assert len(term.course_demands) / len(term.classifications) == approx(35, rel=0.03)


@pytest.mark.slow
def test_the_university_is_shaped_like_purdues():
    published = {
        "classes": 2457,
        "students": 32399,
        "rooms": 208,
        "classes per subpart": 1.9,
        "classes per student": 4.1,
        "meetings per class": 1.85,
        "times per class": 12.49,
        "rooms per class": 10.22,
        "rules per class": 1.74,
    }
    assert_near(measures(generate_term(UNIVERSITY)), published, 0.07)


@pytest.mark.slow
def test_a_larger_scale_is_no_denser(faculty):
    one, two = measures(faculty), measures(generate_term(FACULTY, 2))
    assert two["classes"] == approx(2 * one["classes"], rel=0.05)
    assert_near(two, {name: value for name, value in one.items() if " per " in name}, 0.15)


def through_a_file(synthetic):
    problem = problem_for_file(synthetic.term)
    written = solver.write_problem(problem, "itc2019")
    return written, solver.write_solution(problem, synthetic.hidden, "itc2019")


@pytest.mark.parametrize(("scale", "seed"), [(0.05, 1), (0.07, 2), (0.1, 3), (0.15, 4)])
@pytest.mark.parametrize("shape", [FACULTY, UNIVERSITY], ids=lambda shape: shape.name)
def test_the_hidden_timetable_is_feasible_as_a_term_and_as_a_file(shape, scale, seed):
    synthetic = generate_term(shape, scale, seed)
    assert solver.score(problem_of(synthetic.term), synthetic.hidden).broken == ()
    problem, solution = through_a_file(synthetic)
    read = solver.read_problem(problem)
    assert solver.score(read.problem, read.read_solution(solution)).broken == ()


@pytest.mark.parametrize("shape", [FACULTY, UNIVERSITY], ids=lambda shape: shape.name)
@pytest.mark.slow
def test_the_independent_checker_agrees(shared, shape, tmp_path):
    paths = tmp_path / "problem.xml", tmp_path / "solution.xml"
    for path, contents in zip(paths, through_a_file(generate_term(shape, 0.6)), strict=True):
        path.write_bytes(contents)
    run = subprocess.run([sys.executable, shared / "check/itc2019.py", *paths], capture_output=True)
    assert json.loads(run.stdout)["first_hard"] == []


def test_the_seed_decides_the_term():
    first, again, other = (generate_term(FACULTY, 0.1, seed).term for seed in (1, 1, -1))
    assert first == again
    assert first.demands != other.demands


@pytest.mark.django_db
def test_the_demo_is_a_term_as_a_planner_would_enter_it():
    term = load_demo_term()
    assert (term.name, term.timetables.count()) == (DEMO_NAME, 0)
    assert not term.classes.filter(listed_times__isnull=False).exists()
    levels = set(term.time_preferences.values_list("level", flat=True))
    assert levels == set(Level) - {Level.NEUTRAL}
    assert term.curricula.exists() and term.combinations.exists()
    assert stale_enrollments(term) == []
    problem = build_problem(term).problem
    assert {r.importance for s in problem.students for r in s.requests} == {0.2, 1}
    assert any(student.prohibited for student in problem.students)
    assert problem.instructors and problem.cohorts and problem.students
    assert any(item.parent is not None for item in problem.classes)
    assert all(item.times and len(item.rooms) >= item.room_count for item in problem.classes)
    assert len({item.name for item in problem.classes}) == len(problem.classes)
