"""A term, downloaded as a school file."""

import pytest

import solver
from solver.school import from_school
from tests.solver.checkers import FIXTURES
from timetabling.exchange import import_term

pytestmark = pytest.mark.django_db


def term_from(name):
    return import_term([(name, (FIXTURES / name).read_bytes())], "Sent").term


def test_a_solution_of_the_downloaded_school_solves_the_original(viewer_client):
    term = term_from("small.ctt")
    address = f"/terms/{term.pk}/school/download/"
    assert address in viewer_client.get(f"/terms/{term.pk}/").text
    data = viewer_client.get(address).content
    assert viewer_client.get(f"/api{address}").content == data

    school = solver.read_problem(data).problem
    original = solver.read_problem((FIXTURES / "small.ctt").read_bytes()).problem
    solved = solver.solve(school, solver.Stop(iterations=200_000)).timetable
    back = from_school(original, school, solved)
    assert not back.unplaced and not solver.score(original, back).broken


def test_a_term_that_does_not_fit_says_why(viewer_client):
    address = f"/terms/{term_from('small.xml').pk}/school/download/"
    assert "cannot be turned into a school" in viewer_client.get(address, follow=True).text
    refusal = viewer_client.get(f"/api{address}")
    assert refusal.status_code == 400
    assert "cannot be turned into a school" in refusal.json()["detail"]
