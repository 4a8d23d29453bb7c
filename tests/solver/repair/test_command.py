import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from solver import Stop
from solver.repair import RoomClosed, When, repair
from tests.solver.checkers import FIXTURES, independent_score, read
from timetabling.cli import main


def termplan(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def solved(name, folder):
    path = folder / "given"
    assert not termplan(
        "solve", FIXTURES / name, "--output", path, "--iterations", 9000, "--threads", 1
    ).exit_code
    return path


def repairing(name, given, *options):
    return termplan(
        "repair", FIXTURES / name, given, "--output-dir", given.parent / "out", *options
    )


@pytest.mark.parametrize("name", ["small.xml", "small.ctt", "small-cpsolver.xml"])
def test_each_point_is_a_solution_in_the_files_own_format(tmp_path, name):
    given, source = solved(name, tmp_path), read(FIXTURES / name)
    problem, old = source.problem, source.read_solution(given.read_bytes())
    c = max(
        range(len(problem.classes)),
        key=lambda c: len(problem.classes[c].times) * len(problem.classes[c].rooms),
    )
    time, (room, *_) = old.placements[c]
    day = time.days.bit_length() - 1
    period = problem.periods.index(time.start) if problem.periods else time.start
    where = f"{problem.courses[problem.course_of[c]].key}:{problem.rooms[room].key}:{day}:{period}"
    ran = repairing(name, given, "--forbid", where, "--extra-changes", 1, "--seconds", 2, "--json")
    assert ran.exit_code == 0, ran.output
    front = json.loads(ran.stdout)["front"]
    assert {Path(point["file"]) for point in front} == set((tmp_path / "out").iterdir())
    for point in front:
        checked = json.loads(termplan("check", FIXTURES / name, point["file"], "--json").stdout)
        assert (checked["hard"], checked["total"]) == (0, point["total"])
        assert (
            source.read_solution(Path(point["file"]).read_bytes()).placements[c]
            != old.placements[c]
        )
        assert point["changes"] == len(point["moves"]) > 0


def test_no_repair_and_bad_options(tmp_path):
    given = solved("small.ctt", tmp_path)
    closed = [word for day in range(5) for word in ("--close-period", f"{day}:8:00-11:00")]
    ran = repairing("small.ctt", given, *closed)
    assert ran.exit_code == 1
    assert "No repair exists" in ran.stdout and "Nothing may meet Mon 8:00-11:00" in ran.stdout
    for option, value, words in (
        ("--close-room", "Hall", "Write it as ROOM:DAY"),
        ("--close-room", "Attic:0", "no room Attic. Use an id from the file: Hall and Studio"),
        ("--close-room", "Hall:5", "Use 0 to 4"),
        ("--close-period", "0:4", "Use 0 to 3"),
        ("--close-period", "0:12:00-9:00", "End after the start"),
        ("--forbid", "Latin:Hall:0:0", "no course Latin"),
        ("--no-overlap", "Botany,Botany", "only one course"),
    ):
        ran = repairing("small.ctt", given, option, value)
        assert ran.exit_code == 2
        assert f"{option} {value}: " in ran.stderr and words in ran.stderr


def test_the_reference_points_of_comp01(shared, tmp_path):
    with open(shared / "reference/repair.tsv") as file:
        known = next(csv.DictReader(file, delimiter="\t"))
    path = shared / f"data/cbctt/{known['instance']}.ctt"
    source, expected = read(path), known["changes:cost"].split()
    given = source.read_solution((path.parent / f"solutions/{path.stem}.sol").read_bytes())
    room = [room.key for room in source.problem.rooms].index(known["room"])
    closed, seen = RoomClosed(room, When(days=1 << int(known["day"]))), []

    def curve(result):
        return [f"{point.changes}:{point.total}" for point in result.front]

    stop = Stop(iterations=30, requested=lambda: bool(seen) and curve(seen[-1]) == expected)
    result = repair(source.problem, given, [closed], stop, extra_changes=2, on_progress=seen.append)
    assert curve(result) == expected
    (tmp_path / "repaired.sol").write_bytes(source.write_solution(result.front[-1].timetable))
    checked = independent_score(shared, path, tmp_path / "repaired.sol")
    assert (checked["hard"], checked["total"]) == (0, result.front[-1].total)
