"""Every public file means the same after a trip through the database."""

import json
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import solver
from tests.conftest import SHARED
from timetabling.domain.problems import build_problem
from timetabling.exchange import import_term

pytestmark = pytest.mark.django_db

DATA = SHARED / "data"
PROBLEMS = sorted(
    path
    for pattern in ("itc2019/*.xml", "cbctt/*ctt", "purdue/*.xml")
    for path in DATA.glob(pattern)
)
SOLVED = [
    *((DATA / "itc2019" / path.name, path) for path in sorted(DATA.glob("itc2019/solutions/*"))),
    *((DATA / f"cbctt/{p.stem}.ctt", p) for p in sorted(DATA.glob("cbctt/solutions/*"))),
]


def contents(*paths: Path) -> list[tuple[str, bytes]]:
    return [(path.name, path.read_bytes()) for path in paths]


def assert_survives(path: Path, formulation: str = "UD2") -> None:
    direct = solver.read_problem(path.read_bytes(), path.name, formulation=formulation)
    imported = import_term(contents(path), "Term", formulation)
    stored = build_problem(imported.term)
    assert imported.term.source_format == direct.format
    # Equal problems give every timetable the same score.
    for field in fields(solver.Problem):
        same = getattr(stored.problem, field.name) == getattr(direct.problem, field.name)
        assert same, field.name
    assert len(imported.timetables) == (direct.timetable is not None)
    for version in imported.timetables:
        expected = solver.score(direct.problem, direct.timetable)
        assert solver.score(stored.problem, stored.load(version)) == expected


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.name)
@pytest.mark.slow
def test_the_problem_survives_the_database(shared, path):
    assert_survives(path)


@pytest.mark.parametrize("formulation", ["UD1", "UD3", "UD4", "UD5"])
@pytest.mark.slow
def test_each_formulation_survives(shared, formulation):
    assert_survives(DATA / "cbctt/comp05.ectt", formulation)


@pytest.mark.parametrize(("problem", "solution"), SOLVED, ids=lambda path: path.name)
@pytest.mark.slow
def test_the_checker_accepts_a_stored_solution(shared, problem, solution, tmp_path):
    imported = import_term(contents(solution, problem), "Term")
    stored = build_problem(imported.term)
    timetable = stored.load(imported.timetables[0])
    written = tmp_path / "solution"
    written.write_bytes(
        solver.write_solution(stored.problem, timetable, imported.term.source_format)
    )
    checker = shared / "check" / f"{problem.parent.name}.py"
    run = subprocess.run([sys.executable, checker, problem, written], capture_output=True)
    checked = json.loads(run.stdout)
    assert (checked["hard"], checked["total"]) == (0, solver.score(stored.problem, timetable).total)


@pytest.mark.slow
def test_a_solved_file_beside_its_problem_is_the_solution(shared):
    plain, solved = DATA / "purdue/pu-spr07-sa.xml", DATA / "purdue/pu-spr07-sa-s.xml"
    imported = import_term(contents(solved, plain), "Term")
    stored = build_problem(imported.term)
    (version,) = imported.timetables
    assert version.name == "Imported from pu-spr07-sa-s.xml"
    assert stored.load(version).unplaced == []
