"""Which problems `auto` gives to the school kernel, and what it makes of odd ones."""

from dataclasses import replace

import pytest

from solver import Breach, InputError, Placement, RoomOption, Stop, read_problem, solve
from solver.school import as_problem, to_school
from solver.school.search.engine import LessonEngine
from solver.school.shape import is_school
from tests.solver.checkers import FIXTURES
from tests.solver.school.cases import ctt, random_curricular

TEXT = (FIXTURES / "small-school.txt").read_text()


def school(*changes):
    text = TEXT
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return read_problem(text.encode()).problem


def with_line(line):
    return school(("\nend", f"\n{line}\nend"))


def with_first_lesson(**changes):
    problem = school()
    return replace(problem, classes=(replace(problem.classes[0], **changes), *problem.classes[1:]))


@pytest.fixture
def searches(monkeypatch):
    calls, search = [], LessonEngine.search
    monkeypatch.setattr(LessonEngine, "search", lambda *given: calls.append(search(*given)))
    return calls


@pytest.mark.parametrize(
    "problem",
    [
        school(),
        school((" room=Studio", "")),
        school((" room=Studio", ""), (" room=Hall", "")),
        with_line("rule DifferentDays course=Ecology"),
        *(as_problem(to_school(random_curricular(seed))[0]) for seed in range(2)),
    ],
)
def test_auto_takes_the_school_kernel_for_a_school(problem, searches):
    result = solve(problem, Stop(iterations=100_000))
    general = solve(problem, Stop(iterations=3000), algorithm="annealing")
    assert (len(searches), result.score.hard) == (1, 0)
    assert result.score.total <= general.score.total


@pytest.mark.parametrize(
    "problem",
    [
        with_line("rule MaxDays 2 penalty=1 teacher=Novak"),
        with_line("rule NoIdlePeriods group=Science"),
        with_line("rule NoIdlePeriods penalty=1 group=Science group=Nature"),
        with_line("rule MinDays 2 penalty=1 group=Science"),
        with_line("room-group Both Hall Studio\ncourse Art group=Nature room=Both lessons=1"),
        school(("seats=30", "seats=30 closed=Mon2,Mon3,Tue2,Tue3,Wed2,Wed3,Thu2,Thu3,Fri2,Fri3")),
        with_first_lesson(pinned=Placement(school().classes[0].times[0].time, (0,))),
        with_first_lesson(rooms=(RoomOption(0, 3),)),
        with_first_lesson(times=()),
    ],
)
def test_what_the_kernel_cannot_hold_stays_with_the_general_engine(problem):
    assert not is_school(problem)


def test_an_overfull_school_gets_the_best_partial_timetable(searches):
    problem = with_line(f"course Art group=Nature room=Studio lessons={','.join('1' * 14)}")
    result = solve(problem, Stop(iterations=20_000))
    assert [violation.breach for violation in result.score.broken] == [Breach.UNPLACED]
    assert len(searches) == 1


@pytest.mark.parametrize(("days", "periods"), [(1, 1), (7, 1), (1, 16), (7, 16)])
def test_weeks_from_one_period_to_more_than_a_word_of_them(days, periods):
    week = days * periods
    courses = {"A": (week - week // 2, days, 10), "B": (week // 2, days, 10), "C": (0, 0, 5)}
    problem = ctt(courses, [20], ["ABC"], days, periods)
    assert solve(problem, Stop(iterations=20_000), algorithm="via-school").score.hard == 0


def test_a_problem_without_rooms_is_refused():
    problem = ctt({"A": (1, 1, 10)}, [20])
    roomless = replace(problem, rooms=(), classes=(replace(problem.classes[0], rooms=()),))
    with pytest.raises(InputError, match="no time at which one of its rooms is open"):
        to_school(roomless)
