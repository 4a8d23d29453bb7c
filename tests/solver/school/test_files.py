"""The school's file and its timetable's, from the command line."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from solver import InputError, is_solution, read_problem, score, write_problem
from solver.formats.school import reader, writer
from solver.model.parts import Named
from solver.school import to_school
from tests.solver.checkers import FIXTURES, independent_score
from tests.solver.school.cases import ctt, random_curricular
from timetabling.cli import main

SMALL, SCHOOL = FIXTURES / "small.ctt", FIXTURES / "small-school.txt"


def termplan(*arguments):
    ran = CliRunner().invoke(main, [*map(str, arguments), "--json"])
    assert ran.exit_code == 0, ran.output
    return json.loads(ran.stdout)


def test_there_and_back(shared, tmp_path):
    school, solved, back = (tmp_path / name for name in ("school", "solved", "back"))
    problem = shared / "data/cbctt/comp04.ctt"
    made = termplan("convert", problem, "--to", "school", "--output", school)["school"]
    assert (made["difficulty"], made["level_name"], made["room_groups"]) == (2.185, "easy", 4)
    first = termplan("solve", school, "--output", solved, "--iterations", 20_000, "--threads", 1)
    assert termplan("check", school, solved)["total"] == first["total"]
    assert is_solution(solved.read_bytes())
    ours = termplan("convert", problem, "--from", school, "--solution", solved, "--output", back)
    theirs = independent_score(shared, problem, back)
    assert (theirs["hard"], theirs["total"]) == (0, ours["total"])


def test_the_route_reports_its_conversion(tmp_path):
    command = ["solve", SMALL, "--output", tmp_path / "out", "--algorithm", "via-school"]
    command += ["--iterations", 5000]
    report = termplan(*command)
    assert (report["hard"], report["school"]["level"], report["school"]["easings"]) == (0, 1, [])
    assert "level 1 of 5, very easy" in CliRunner().invoke(main, list(map(str, command))).stdout


def test_the_example_is_what_the_command_writes(tmp_path):
    termplan("convert", SMALL, "--to", "school", "--output", tmp_path / "school")
    assert (tmp_path / "school").read_bytes() == SCHOOL.read_bytes()


def test_a_school_that_could_not_be_read_again_is_not_written(tmp_path):
    problem, school = tmp_path / "odd.ctt", tmp_path / "school"
    problem.write_bytes(write_problem(ctt({"A": (1, 400, 10)}, [20]), "ctt"))
    command = ["convert", str(problem), "--to", "school", "--output", str(school)]
    ran = CliRunner().invoke(main, command)
    assert (ran.exit_code, school.exists()) == (2, False)
    assert "A school file cannot hold the problem" in ran.stderr


@pytest.mark.parametrize(
    ("question", "unplaced"),
    [
        (("--minimize", "seats"), False),
        (("--minimize", "periods"), False),
        (("--end-at", "11:00", "--seconds", 1), False),
        (("--close-room", "Studio", "--seconds", 1), True),
    ],
)
def test_a_capacity_study_writes_the_changed_school(question, unplaced, tmp_path):
    command = ["capacity", SCHOOL, *question, "--output-dir", tmp_path, "--json"]
    point = json.loads(CliRunner().invoke(main, list(map(str, command))).stdout)["front"][-1]
    source = read_problem(Path(point["problem"]).read_bytes())
    scored = score(source.problem, source.read_solution(Path(point["file"]).read_bytes()))
    assert (scored.hard, scored.total) == (point["hard"], point["total"])
    assert any(not item.times for item in source.problem.classes) == unplaced
    assert source.problem.classes != read_problem(SCHOOL.read_bytes()).problem.classes


@pytest.mark.parametrize("seed", range(4))
def test_a_school_is_read_as_it_was_written(seed):
    school, _ = to_school(random_curricular(seed))
    awkward = Named('Dr "No" = #1\\', "O'Neil,\nJürgen")
    school = replace(school, name="A b", teachers=(awkward, *school.teachers[1:]))
    assert reader.read(writer.write(school, ["two\nlines"]).decode()) == school


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("school 1", "school 2", "reads version 1"),
        ("\nend", "\nteacher X", "cut short"),
        ("room=Hall", "room=Barn", "no room or room group Barn"),
        ("teacher Okafor", "teacher Novak", "Novak is listed twice"),
        ("lessons=2,1", "lessons=5", "from 1 to 4"),
        ("seats=60", "sets=60", "no option sets"),
        ("seats=60", "seats = 60", "no spaces around ="),
        ("Mon1", "Sun1", 'The day is "Sun"'),
        ("period 9:00", "period 8:30", "begins before the last one ends"),
        ("rule MinDays 3", "rule MinDays", "Give 1"),
        ("rule PeriodsADay 2 4", "rule PeriodsADay 2 200", "from 0 to"),
        ("penalty=5", "penalty=-5", 'The penalty is "-5"'),
        ("group Nature base", "grop Nature base", "cannot begin with grop"),
    ],
)
def test_a_mistake_names_its_line(old, new, words):
    text = SCHOOL.read_text()
    with pytest.raises(InputError, match=words) as caught:
        read_problem(text.replace(old, new, 1).encode(), "s.txt")
    line = text[: text.index(old) + 1].count("\n") + 1
    assert (caught.value.file, caught.value.line) == ("s.txt", line)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("lesson Algebra 4 Mon 1 Hall", "from 1 to 3"),
        ("lesson Algebra 1 Mon 1 Hall\nlesson Algebra 1 Tue 1 Hall", "listed twice"),
        ("lesson Algebra 1 Mon 1 Barn", "no room Barn"),
    ],
)
def test_a_mistake_in_a_timetable(lines, words):
    text = f"Termplan school timetable 1\n{lines}\nend"
    with pytest.raises(InputError, match=words):
        read_problem(SCHOOL.read_bytes()).read_solution(text.encode())
