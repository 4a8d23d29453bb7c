import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from solver import write_problem
from tests.solver.checkers import FIXTURES, independent_score, read
from timetabling.cli import main


def termplan(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize("what", ["seats", "periods"])
@pytest.mark.parametrize("name", ["small.ctt", "small.xml", "small-cpsolver.xml"])
def test_each_point_is_written_with_the_problem_that_it_solves(name, what, tmp_path):
    ran = termplan(
        "capacity", FIXTURES / name, "--minimize", what, "--output-dir", tmp_path, "--json"
    )
    report = json.loads(ran.stdout)
    (point,) = report["front"]
    assert not ran.exit_code and report["proven"] and report[what] == point[what]
    assert not termplan("check", point["problem"], point["file"]).exit_code


@pytest.mark.parametrize(("what", "fewest"), [("seats", 350), ("periods", 32)])
def test_comp01_matches_the_thesis(what, fewest, shared, tmp_path):
    file = shared / "data/cbctt/comp01.ctt"
    ran = termplan("capacity", file, "--minimize", what, "--output-dir", tmp_path, "--json")
    report = json.loads(ran.stdout)
    assert (report[what], report["proven"]) == (fewest, True)
    (point,) = report["front"]
    assert not independent_score(shared, Path(point["problem"]), point["file"])["hard"]


def test_a_scenario_says_what_cannot_be_placed():
    ran = termplan("capacity", FIXTURES / "small.xml", "--end-at", "12:00", "--seconds", 2)
    assert ran.exit_code == 1
    assert (
        "As it is: 80 seats in 2 rooms" in ran.stdout
        and "Botany field trip: Its earliest time ends at 13:00" in ran.stdout
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "Give either --minimize"),
        ("--minimize seats --grow 10", "Give either --minimize"),
        ("--minimize periods --against periods", "no curve of periods against periods"),
        ("--close-room Attic", "There is no room Attic"),
        ("--close-building East", "There is no building East"),
        ("--end-at four", "Write it as 16:00"),
    ],
)
def test_bad_input_names_the_remedy(options, words):
    ran = termplan("capacity", FIXTURES / "small.ctt", *options.split())
    assert ran.exit_code == 2 and words in ran.stderr


def test_students_without_a_seat_are_told_of_and_are_no_failure(tmp_path):
    term, file = read(FIXTURES / "small.xml").problem, tmp_path / "full.xml"
    crowd = tuple(replace(term.students[0], key=str(n), name=str(n)) for n in range(1, 101))
    file.write_bytes(write_problem(replace(term, students=crowd), "itc2019"))
    ran = termplan("capacity", file, "--end-at", "23:00", "--seconds", 2)
    assert ran.exit_code == 0 and "students without a seat" in ran.stdout
