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
        ("--away", "Nobody:0", "no instructor Nobody"),
        ("--grow", "Botany#1:0", "Use 1 or more"),
        ("--dates", "1:0", "There is no week 1"),
        ("--dates", "0:3-0:1", "ends before it starts"),
        ("--since", "0:7", "WEEK:DAY"),
    ):
        ran = repairing("small.ctt", given, option, value)
        assert ran.exit_code == 2
        assert f"{option} {value}: " in ran.stderr and words in ran.stderr


def first_point(name, given, *options):
    ran = repairing(name, given, *options, "--extra-changes", 0, "--seconds", 5, "--json")
    assert ran.exit_code == 0, ran.output
    return json.loads(ran.stdout)["front"][0]


def test_an_instructor_away_and_a_grown_class(tmp_path):
    given = solved("small.ctt", tmp_path)

    def rows(path, *courses):
        return [r for r in map(str.split, Path(path).read_text().splitlines()) if r[0] in courses]

    day = rows(given, "Algebra")[0][2]
    away = first_point("small.ctt", given, "--away", f"Novak:{day}")
    assert day not in {row[2] for row in rows(away["file"], "Algebra", "Chemistry")}
    given.write_text(given.read_text().replace("Drawing Hall", "Drawing Studio"))
    grown = first_point("small.ctt", given, "--grow", "Drawing#1:50", "--grow", "Drawing#2:50")
    assert [row[1] for row in rows(grown["file"], "Drawing")] == ["Hall", "Hall"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("small.ctt", "Drawing Müller 2", "Drawing Müller 3"),
        (
            "small.xml",
            '<subpart id="Botany-Trip">',
            '<subpart id="Botany-Trip"><class id="New" limit="10" room="false">'
            '<time days="0001000" start="144" length="36" weeks="1111" penalty="0"/></class>',
        ),
    ],
    ids=["ctt", "xml"],
)
def test_a_class_that_is_added_to_the_file_is_placed(tmp_path, name, old, new):
    edited = tmp_path / name
    edited.write_bytes((FIXTURES / name).read_bytes().replace(old.encode(), new.encode()))
    point = first_point(edited, solved(name, tmp_path))
    assert [move["from"] for move in point["moves"]] == [None]
    assert json.loads(termplan("check", edited, point["file"], "--json").stdout)["hard"] == 0


def test_with_dates_the_real_meetings_are_written_too(tmp_path):
    given, source = solved("small.xml", tmp_path), read(FIXTURES / "small.xml")
    old = source.read_solution(given.read_bytes())
    day = old.placements[2].time.days.bit_length() - 1
    lost = "--close-room", f"Lab:{day}", "--dates"
    point = first_point("small.xml", given, *lost, "1:0-3:5", "--since", "2:0")
    days = [m["day"] for m in point["meetings"] if m["class"] == "Algebra seminar 2"]
    assert [held == day for held in days] == [True, False]
    assert {tuple(move["weeks"]) for move in point["moves"]} == {(3,)}
    assert source.read_solution(Path(point["file"]).read_bytes()).placements == old.placements
    with open(point["meetings_file"]) as file:
        rows = list(csv.DictReader(file))
    assert rows == [{key: str(cell) for key, cell in m.items()} for m in point["meetings"]]
    assert "None of the --dates" in repairing("small.xml", given, *lost, "0:6").stderr
    assert "no disruption" in repairing("small.xml", given, "--dates", "0:6").stderr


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
