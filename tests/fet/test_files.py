"""What the file lists as lost, and reading answers. None of this needs FET."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner
from lxml import etree

from solver import InputError, Placement, ProblemFile, Rule, read_problem, score
from solver.formats.fet.writer import export, losses_of
from solver.rules import KINDS
from tests.fet.program import answer_to
from tests.solver.checkers import FIXTURES, read
from tests.solver.problems import MON, TUE, at, make_class, make_problem, random_problem
from timetabling.cli import main

TIMES = [at(8, MON), at(9, MON), at(8, TUE), at(9, TUE)]
PAIR = make_problem([make_class(key, TIMES, (0, 1)) for key in "AB"])
PLACES = {"A": ("Monday", "9:00", "R1"), "B": ("Tuesday", "8:00", "R0")}
ANSWER = answer_to(export(PAIR).data, PLACES)


def read_back(data, problem=PAIR):
    return ProblemFile(problem, "itc2019").read_solution(data, "week_activities.xml")


def constraints(problem):
    root = etree.fromstring(export(problem).data)
    return [etree.tostring(e) for e in root.xpath("//*[Weight_Percentage][Active='true']")]


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_no_kind_of_rule_is_dropped_silently(kind):
    week = [at(8 + period, 1 << day) for day in range(5) for period in range(6)]
    plain = make_problem([make_class(key, week, (0, 1)) for key in "ABC"])
    plain = replace(plain, periods=tuple(time.start for time in week[:6]))
    values = {"slots": 12, "count": 2, "rooms": 0}
    parameters = tuple(values.get(unit, 108 + 12 * n) for n, unit in enumerate(KINDS[kind].units))
    penalty = 1 if KINDS[kind].only == "soft" else None
    problem = replace(plain, rules=(Rule(kind, (0, 1, 2), parameters, penalty),))
    listed = any(KINDS[kind].words(parameters) in loss.what for loss in export(problem).losses)
    assert listed or constraints(problem) != constraints(plain)


def test_a_problem_off_the_grid_lists_what_is_lost():
    lost = {loss.what for seed in range(3) for loss in export(random_problem(seed)).losses}
    assert lost >= {
        "Classes that meet in some weeks only",
        "A choice of durations, patterns of days, or weeks",
        "Students' requests",
        "Travel between rooms",
        "Room sharing",
    }


def test_an_answer_still_fits_after_a_class_is_added():
    grown = replace(PAIR, classes=(make_class("New", [at(7, MON)]), *PAIR.classes))
    expected = None, Placement(TIMES[1], (1,)), Placement(TIMES[2], (0,))
    assert read_back(ANSWER, grown).placements == expected


def test_a_move_in_fet_to_a_forbidden_time_is_kept_and_reported():
    moved = read_back(ANSWER.replace(b"Tuesday", b"Friday"))
    assert [v.message for v in score(PAIR, moved).broken] == ["B may not meet Fri 8:00-9:00"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"Tuesday", b"Dienstag", 'line 3: There is no day "Dienstag". Keep'),
        (b"9:00", b"2nd", 'line 2: There is no period "2nd". Keep'),
        (b"R1", b"Gym", "line 2: There is no room Gym"),
        (b"<Id>", b"<Id>99", "line 2: No class is FET's activity 99"),
        (b"Activities_Timetable", b"Teachers_Timetable", "ends in _activities.xml"),
        (b"</Activities_Timetable>", b"", "cut short"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=f"week_activities.xml.*{message}"):
        read_back(ANSWER.replace(old, new))


def test_the_export_is_neither_an_answer_nor_a_problem():
    with pytest.raises(InputError, match="holds no timetable"):
        read_back(export(PAIR).data)
    with pytest.raises(InputError, match="Choose the problem that was exported"):
        read_problem(export(PAIR).data)


def convert(*words):
    return CliRunner().invoke(main, ["convert", *map(str, words)])


def test_the_command_lists_losses_and_writes_a_readable_file(tmp_path):
    small, output = FIXTURES / "small.ctt", tmp_path / "small.xml"
    ran = convert(small, "--to", "itc2019", "--output", output, "--json")
    assert "Codes that are not numbers" in [x["what"] for x in json.loads(ran.stdout)["losses"]]
    assert len(read(output).problem.classes) == len(read(small).problem.classes)
    assert "It is left out." in convert(small, "--to", "fet", "--output", output).stdout


def test_the_command_goes_to_a_school_and_back(tmp_path):
    small, school, solved = FIXTURES / "small.ctt", tmp_path / "school.txt", tmp_path / "solved.txt"
    assert convert(small, "--to", "school", "--output", school).exit_code == 0
    solve = ["solve", str(school), "--output", str(solved), "--iterations", "20000"]
    assert CliRunner().invoke(main, solve).exit_code == 0
    back = tmp_path / "small.sol"
    assert convert(small, "--from", school, "--solution", solved, "--output", back).exit_code == 0
    source = read(small)
    assert score(source.problem, source.read_solution(back.read_bytes())).hard == 0


def test_the_command_refuses_bad_use_and_keeps_its_input(tmp_path):
    small = tmp_path / "small.ctt"
    small.write_bytes(original := (FIXTURES / "small.ctt").read_bytes())
    assert convert(small, "--output", tmp_path / "x").exit_code == 2
    assert convert(small, "--to", "fet", "--output", small).exit_code == 2
    assert small.read_bytes() == original


@pytest.mark.parametrize("seed", range(4))
def test_the_losses_are_known_without_writing_the_file(seed):
    problem = random_problem(seed)
    assert losses_of(problem) == export(problem).losses != []


@pytest.mark.parametrize(("labs", "warned"), [(4, []), (5, ["R0"])])
def test_labs_that_fit_only_by_taking_turns_are_warned_of(labs, warned):
    turns = [replace(time, dates=127 << 7 * week) for time in TIMES for week in (0, 1)]
    problem = make_problem([make_class(f"Lab {n}", turns, (0,)) for n in range(labs)])
    assert [x.examples for x in losses_of(problem) if "no complete" in x.effect] == warned
