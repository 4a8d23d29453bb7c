"""The route by way of a school on a planner's term, and a school's file as a term."""

import pytest
from django.urls import reverse

import solver
from tests import factories as make
from tests.solver.checkers import FIXTURES, read
from timetabling.domain.problems import build_problem
from timetabling.domain.solves.running import run_solve
from timetabling.domain.solves.starting import start_solve
from timetabling.exchange import import_term
from timetabling.exchange.downloads import download_solution
from timetabling.exchange.recognising import kind_of

pytestmark = pytest.mark.django_db(transaction=True)


def solved(term):
    job = start_solve(term, seconds=1, threads=1, algorithm="via-school")
    run_solve(job.pk)
    job.refresh_from_db()
    return job


@pytest.fixture
def typed_term():
    """Two courses of one cohort, each meeting twice on different days, and a holiday."""
    term = make.make_term()
    term.holidays.create(name="Feast", starts_on=term.starts_on, ends_on=term.starts_on)
    make.make_room(term, "Hall", 40)
    cohort = term.cohorts.create(code="First year")
    for code in ("Algebra", "Botany"):
        course = make.make_course(term, code)
        meetings = [make.make_class(make.make_subpart(course, n), f"{code} {n}") for n in "12"]
        make.make_rule(term, "DifferentDays", *meetings)
        cohort.classes.add(*meetings)
    return term


def test_a_typed_term_is_solved_and_the_conversion_is_shown(typed_term, client_as):
    job, client = solved(typed_term), client_as("admin")
    assert (job.error, job.version.report.hard) == ("", 0)
    school = client.get(f"/api/solves/{job.pk}/").json()["school"]
    assert (school["level"], school["lessons"], school["student_groups"]) == (1, 4, 1)
    assert "1 · very easy" in client.get(reverse("solve", args=[job.pk])).text


def test_a_term_of_another_shape_is_told_why(draft, client_as):
    assert "students who choose their own courses" in solved(draft.term).error
    form = {"seconds": 1, "algorithm": "via-school", "start": draft.pk}
    page = client_as("admin").post(reverse("start-solve", args=[draft.term_id]), form)
    assert "needs an empty timetable" in page.text


def test_a_school_and_its_timetable_are_imported_and_come_out_again():
    path = FIXTURES / "small-school.txt"
    source = read(path)
    result = solver.solve(source.problem, solver.Stop(iterations=300))
    files = [("s.csv", path.read_bytes()), ("t.txt", source.write_solution(result.timetable))]
    assert kind_of(files[:1]) == kind_of(files) == "problem"
    (version,) = import_term(files, "School").timetables
    built = build_problem(version.term)
    assert solver.score(built.problem, built.load(version)).total == result.score.total
    assert source.read_solution(download_solution(version).data) == result.timetable
