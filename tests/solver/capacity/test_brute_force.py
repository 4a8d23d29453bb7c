from dataclasses import replace

import pytest

from solver import Instructor, Placement, Rule, Stop, score
from solver.capacity import Minimize, Scenario, study
from solver.capacity.changes import without_rooms
from solver.capacity.hours import finish
from solver.capacity.profiles import Profiles
from tests.solver.capacity.cases import STOP, Case, front_of, seats_for
from tests.solver.problems import at, make_class, make_problem
from tests.solver.tiny import tiny_problem, valid_timetables


def answer(problem, question, stop=STOP):
    result = study(problem, question, stop)
    for point in result.front:
        assert score(point.problem, point.timetable) == point.score
        assert not point.score.hard
    return result


def has_timetable(problem):
    return next(valid_timetables(problem), None) is not None


@pytest.mark.parametrize("seed", range(1, 11))
def test_fewest_seats_and_periods_on_a_grid(seed):
    case = Case(seed)
    seats = min((seats_for(sizes) for _, sizes in case.timetables()), default=None)
    result = answer(case.problem, Minimize("seats"))
    assert [(p.seats, p.proven) for p in result.front] == ([(seats, True)] if seats else [])
    assert result.impossible == (seats is None)
    periods = next(n for n in range(1, 13) if any(case.fits(s) for _, s in case.timetables(n)))
    (point,) = answer(case.problem, Minimize("periods")).front
    assert (point.periods, point.proven) == (periods, True)


@pytest.mark.parametrize("seed", [2, 3])
def test_seats_against_periods(seed):
    case = Case(seed)
    pairs = ((seats_for(sizes), n) for n in range(1, 9) for _, sizes in case.timetables(n))
    front = answer(case.problem, Minimize("seats", "periods")).front
    assert [(p.seats, p.periods) for p in front] == front_of(pairs)
    assert all(point.proven for point in front)


@pytest.mark.parametrize("seed", [7, 8, 10])
def test_seats_against_quality(seed):
    case = Case(seed)
    expected = front_of((seats_for(sizes), cost) for cost, sizes in case.timetables())
    assert len(expected) > 1
    front = answer(case.problem, Minimize("seats", "quality")).front
    assert [(p.seats, p.total) for p in front if p.proven] == expected


@pytest.mark.parametrize("seed", [2, 3])
def test_periods_against_quality(seed):
    case = Case(seed)
    pairs = ((n, cost) for n in range(1, 9) for cost, s in case.timetables(n) if case.fits(s))
    front = answer(case.problem, Minimize("periods", "quality")).front
    assert [(p.periods, p.total) for p in front if p.proven] == front_of(pairs)


@pytest.mark.parametrize("seed", range(12))
def test_shortest_day_of_any_problem(seed):
    problem = tiny_problem(seed)

    def end_of(timetable):
        own = zip(problem.classes, timetable.placements, strict=True)
        return max((finish(here.time) for item, here in own if not item.committed), default=0)

    shortest = min(map(end_of, valid_timetables(problem)), default=None)
    result = answer(problem, Minimize("periods"))
    assert [p.ends_at for p in result.front] == ([] if shortest is None else [shortest])
    assert result.fewest_proven != result.impossible


@pytest.mark.parametrize("seed", range(8))
def test_fewest_seats_of_any_problem(seed):
    problem = tiny_problem(seed)
    profiles = Profiles(problem, 5)
    rooms = [
        [a, b, c, d]
        for a in (0, *profiles.sizes)
        for b in (0, *profiles.sizes)
        if b <= a
        for c in (0, *profiles.sizes)
        if c <= b
        for d in (0, *profiles.sizes)
        if d <= c
    ]
    enough = (
        r for r in sorted(rooms, key=sum) if has_timetable(profiles.problem(profiles.counts(r)))
    )
    fewest = next(map(sum, enough), None)
    result = answer(problem, Minimize("seats", step=5))
    if fewest is None:
        assert all(point.rooms > 4 for point in result.front)
    else:
        assert result.bound <= fewest == result.front[0].seats


@pytest.mark.parametrize("kind", ["BackToBackInRoom", "NotBackToBackInRoom", "MeetTogether"])
def test_new_rooms_allow_the_same_times_beside_another_departments_class(kind):
    times = [at(hour) for hour in (8, 9, 10, 11, 13)]
    theirs = make_class("X", times, [0], pinned=Placement(at(9), (0,)), committed=True)
    classes = [make_class("A", times, [0], limit=5), theirs, make_class("B", times, [0], limit=5)]
    problem = make_problem(
        [replace(item, instructors=(0,)) for item in classes],
        instructors=[Instructor("I", "I")],
        rules=[Rule(kind, (0, 1, 2))],
    )
    profiles = Profiles(problem, 5)

    def times_of(problem):
        return {tuple(p.time for p in one.placements) for one in valid_timetables(problem)}

    assert times_of(profiles.problem(profiles.counts([5]))) == times_of(problem) != set()
    (point,) = answer(problem, Minimize("seats", step=5)).front
    assert (point.seats, point.proven) == (0 if kind == "MeetTogether" else 5, True)


@pytest.mark.parametrize("seed", range(4))
def test_no_room_that_stays_could_go(seed):
    problem = tiny_problem(seed)
    problem = replace(
        problem, classes=tuple(replace(c, pinned=None, committed=False) for c in problem.classes)
    )
    everything = frozenset(range(len(problem.rooms)))
    result = answer(problem, Scenario(give_up=everything), Stop(seconds=2))
    if not has_timetable(problem):
        assert result.obstacles and not result.front
        return
    gone = result.front[-1].given_up if result.front else ()
    assert {*gone, *(kept.room for kept in result.kept)} == everything
    for point in result.front:
        assert not {r for p in point.timetable.placements for r in p.rooms} & {*point.given_up}
    for kept in result.kept:
        assert kept.proven and not has_timetable(without_rooms(problem, {*gone, kept.room}))
