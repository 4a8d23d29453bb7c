import contextlib
import gzip
import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import (
    InputError,
    Stop,
    is_solution,
    read_problem,
    score,
    solve,
    write_problem,
    write_solution,
)
from tests.solver.checkers import FIXTURES, read

SAMPLES = {"small.xml": "itc2019", "small.ctt": "ctt", "small-cpsolver.xml": "cpsolver"}


def text_of(name):
    return (FIXTURES / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "format"), SAMPLES.items())
def test_solutions_survive_writing_and_reading(name, format):
    source = read(FIXTURES / name)
    assert source.format == format
    result = solve(source.problem, Stop(iterations=20_000))
    assert result.score.hard == 0
    for data in (
        source.write_solution(result.timetable),
        write_solution(source.problem, result.timetable, format),
    ):
        assert source.read_solution(data) == result.timetable
        assert is_solution(data) == (format != "cpsolver")


@pytest.mark.parametrize("name", ["small.xml", "small.ctt"])
def test_problems_survive_writing_and_reading(name):
    source = read(FIXTURES / name)
    assert read_problem(write_problem(source.problem, source.format)).problem == source.problem


@pytest.mark.parametrize("formulation", ["UD3", "UD4", "UD5"])
def test_extended_problems_survive_writing_and_reading(shared, formulation):
    problem = read(shared / "data/cbctt/comp05.ectt", formulation=formulation).problem
    assert read_problem(write_problem(problem, "ectt"), formulation=formulation).problem == problem


@pytest.mark.parametrize("name", ["pu-spr07-sa-s", "pu-fal07-cs-s", "woebegon-fal10-solution-v2.5"])
def test_a_rebuilt_cpsolver_file_scores_the_same(shared, name):
    source = read(shared / f"data/purdue/{name}.xml")
    again = read_problem(write_solution(source.problem, source.timetable, "cpsolver"))
    before, after = score(source.problem, source.timetable), score(again.problem, again.timetable)
    assert (after.hard, after.costs) == (0, before.costs)


def test_cpsolver_dates_sharing_and_breaks():
    problem = read(FIXTURES / "small-cpsolver.xml").problem
    lecture, seminar, other = problem.classes
    monday_morning, monday_afternoon, tuesday_afternoon = (time for time, _ in lecture.times)
    assert (problem.weeks, monday_morning.meetings) == (2, 1 | 1 << 7)
    assert (monday_morning.break_minutes, seminar.times[0].time.break_minutes) == (10, 15)
    closed = [
        problem.rooms[0].is_closed(t, "7")
        for t in (monday_morning, monday_afternoon, tuesday_afternoon)
    ]
    assert closed == [True, False, True]
    assert (other.committed, problem.students[0].attends, seminar.room_count) == (True, (2,), 2)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: f"\n\n{text}\n\n".encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_files_as_people_save_them(name, save):
    assert read_problem(save(text_of(name))).problem == read(FIXTURES / name).problem


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"%PDF-1.4", "PDF"),
        (b"PK\x03\x04", "zip"),
        (b"room,seats\nHall,60\n", "not in a format"),
        (b"<html><body/></html>", "<html> is not a timetabling problem"),
        (b"<solution/>", "is a solution"),
        (b"Algebra Hall 0 1\n", "is a solution"),
        (b'<!DOCTYPE p [<!ENTITY a "b">]><problem>&a;</problem>', "entities"),
        (gzip.compress(b"<problem/>", mtime=0)[:-9], "cut short"),
    ],
)
def test_foreign_files(data, cause):
    with pytest.raises(InputError, match=f"^upload.*{cause}"):
        read_problem(data, "upload")


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("share", [0.3, 0.6, 0.95])
def test_truncated_files(name, share):
    data = (FIXTURES / name).read_bytes()
    with pytest.raises(InputError, match="cut short"):
        read_problem(data[: int(len(data) * share)])


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("small.xml", 'room="Lab" value', 'room="Pool" value', "no room Pool"),
        ("small.xml", 'capacity="20"', 'capacity="many"', 'capacity="many"'),
        ("small.xml", "MaxDays(3)", "MaxDay(3)", "not known"),
        ("small.xml", "MaxDays(3)", "MaxDays", "wrong parameters"),
        ("small.xml", 'weeks="0101" penalty="2"', 'weeks="01" penalty="2"', "Use 4 digits"),
        ("small.xml", 'id="Lab" capacity', 'id="Hall" capacity', "Two <room>"),
        (
            "small.xml",
            '2" limit="2" parent="Algebra lecture',
            '2" limit="2" parent="Algebra seminar 1',
            "cannot be above",
        ),
        ("small.ctt", "Drawing 4 3", "Drawing 5 3", "day"),
        ("small.ctt", "Botany Drawing", "Botany Drowing", "no course Drowing"),
        ("small.ctt", "Studio 30", "Art studio 30", "3 values"),
        ("small.ctt", "Rooms: 2", "Rooms: 3", "counts 3"),
        ("small-cpsolver.xml", "BTB_TIME", "LINKED", "not supported"),
        ("small-cpsolver.xml", "X0F1", "X0F2", "stands for nothing"),
    ],
)
def test_errors_name_the_file_the_line_and_a_remedy(name, old, new, cause):
    text = text_of(name)
    with pytest.raises(InputError, match=cause) as caught:
        read_problem(text.replace(old, new).encode(), name)
    assert (caught.value.file, caught.value.line) == (name, text[: text.index(old)].count("\n") + 1)
    assert caught.value.remedy


@pytest.mark.parametrize("name", SAMPLES)
@given(seed=st.integers(0, 10**6))
def test_damaged_files_are_solved_or_refused_clearly(name, seed):
    rng = random.Random(seed)
    separator = '"' if name.endswith("xml") else " "
    pieces = text_of(name).split(separator)
    for _ in range(2):
        junk = ["", "0", "-1", "1e99", "nan", "287", "1", "x", rng.choice(pieces[1::2])]
        pieces[rng.randrange(1, len(pieces) - 1, 2)] = rng.choice(junk)
    with contextlib.suppress(InputError):
        source = read_problem(separator.join(pieces).encode())
        assert (
            source.write_solution(solve(source.problem, Stop(iterations=200)).timetable) is not None
        )


def test_a_cpsolver_export_with_names_reads_the_same():
    configurations = '<configurations><config id="1" offering="1"/></configurations><students>'
    text = text_of("small-cpsolver.xml").replace(' offering="1" config', " config")
    text = text.replace("<students>", configurations).replace('pref="-4.0"', 'pref="-2" npref="-4"')
    text = text.replace('constraint="false"', 'constraint="true" fake="true"')
    assert read_problem(text.encode()).problem == read(FIXTURES / "small-cpsolver.xml").problem


def test_cpsolver_classes_that_meet_on_saturdays_alone():
    text = text_of("small-cpsolver.xml").replace("00111110011111", "00100000010000")
    problem = read_problem(re.sub(r'days="\d+"', 'days="0000010"', text).encode()).problem
    assert {time.meetings for c in problem.classes for time, _ in c.times} == {1 << 5 | 1 << 12}


def test_cpsolver_locations_in_degrees():
    text = re.sub(r'location="(\d+),0"', r'location="49.2\1,16.6"', text_of("small-cpsolver.xml"))
    assert read_problem(text.encode()).problem.metres([0], [2]) == pytest.approx(3336, abs=1)
