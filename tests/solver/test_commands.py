import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from tests.solver.checkers import FIXTURES, independent_score
from timetabling.cli import main


def termplan(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize("name", ["small.xml", "small.ctt", "small-cpsolver.xml"])
def test_solve_then_check(tmp_path, name):
    output = tmp_path / "solution"
    solved = termplan("solve", FIXTURES / name, "--output", output, "--iterations", 9000, "--json")
    checked = termplan("check", FIXTURES / name, output, "--json")
    assert (solved.exit_code, checked.exit_code) == (0, 0)
    first, second = json.loads(solved.stdout), json.loads(checked.stdout)
    assert (first["hard"], first["total"]) == (second["hard"], second["total"])


@pytest.mark.parametrize("name", ["small.xml", "small.ctt"])
def test_the_independent_checkers_accept_our_files(shared, tmp_path, name):
    output = tmp_path / "solution"
    ours = json.loads(
        termplan("solve", FIXTURES / name, "--output", output, "--seconds", 1, "--json").stdout
    )
    theirs = independent_score(shared, FIXTURES / name, output)
    assert (theirs["hard"], theirs["total"]) == (0, ours["total"])


def test_an_impossible_problem_exits_1_and_says_why(tmp_path):
    problem, output = tmp_path / "tight.ctt", tmp_path / "solution"
    problem.write_bytes((FIXTURES / "small.ctt").read_bytes().replace(b"Okafor 4", b"Okafor 17"))
    solved = termplan("solve", problem, "--output", output, "--iterations", 9000)
    assert solved.exit_code == 1
    assert "is not placed: " in solved.stdout
    assert termplan("check", problem, output).exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.xml", "--output", "x"], "missing.xml"),
        (["solve", FIXTURES / "small.xml", "--output", FIXTURES / "small.ctt/x"], "not a folder"),
        (["solve", FIXTURES / "small.xml", "--output", FIXTURES / "small.xml"], "problem file"),
        (["solve", FIXTURES / "small.ctt", "--output", "x", "--formulation", "UD4"], ".ectt"),
        (["check", FIXTURES / "small.xml", FIXTURES / "small.ctt"], "not a solution"),
    ],
)
def test_bad_input_exits_2(arguments, message):
    ran = termplan(*arguments)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr


def test_checking_loads_neither_django_nor_numba():
    script = "import sys, timetabling.cli.solving; print({'django', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
