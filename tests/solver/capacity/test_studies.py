from dataclasses import replace

import pytest

from solver import (
    InputError,
    Placement,
    Request,
    Room,
    RoomOption,
    Rule,
    Stop,
    Student,
    TimeOption,
    Timetable,
    score,
)
from solver.capacity import Minimize, Scenario, Size, study
from solver.capacity.changes import changed
from solver.capacity.effort import Effort, scored
from solver.capacity.fewest import Fewest
from solver.capacity.grids import with_hard_capacity, with_priced_capacity
from solver.capacity.period_curves import PeriodCurve
from solver.capacity.periods import periods_of
from solver.exact.bounds import whole_bound
from solver.search.grid.shape import find_grid
from solver.search.grid.tables import build_tables
from tests.solver.capacity.cases import STOP, grid
from tests.solver.checkers import FIXTURES, read
from tests.solver.problems import at, make_class, make_course, make_problem

BRIEF = Stop(seconds=1)
COURSES = [("A", "S", 3, 1, 60), ("B", "T", 2, 1, 20), ("C", "U", 1, 1, 20)]


@pytest.fixture(scope="module")
def term():
    return read(FIXTURES / "small.xml").problem


def test_profile_gives_use_and_overcapacity_by_size():
    result = study(grid(COURSES, [100]), Minimize("seats"), STOP)
    (point,) = result.front
    assert (result.greedy, result.bound, point.seats) == (((25, 1), (75, 1)), 100, 100)
    small, large = point.profile
    assert replace(small, hours_booked=0, use=0) == Size(25, 1, 3, 3, 0, 0, round(8 / 6 - 1, 4))
    assert (large.classes, large.overcapacity) == (3, round(4 / 3 - 1, 4))
    assert small.hours_booked + large.hours_booked == 6 == 4 * (small.use + large.use)
    assert point.utilization == (3 * 60 + 3 * 20) / (4 * 100)


def test_added_periods_go_across_the_week_and_are_open_to_all():
    week = periods_of(grid(COURSES, [100], away=[("A", 0, 0), ("A", 0, 1)]))
    times = [str(time) for time, _ in week.with_periods(5).classes[0].times]
    assert times == ["Tue 8:00-9:00", "Tue 9:00-10:00", "Mon 10:00-11:00"]


def test_the_grid_engine_counts_the_rooms_of_a_derived_problem():
    priced = with_priced_capacity(with_hard_capacity(grid(COURSES, [100, 20])), 30)
    assert build_tables(priced, find_grid(priced)).by_seats


def test_a_class_too_large_for_every_room_is_named():
    result = study(grid(COURSES, [50]), Minimize("periods"), STOP)
    assert result.impossible and not result.front
    assert "A lecture 1" in result.obstacles[0]


def test_closing_a_room_names_the_classes_that_depend_on_it(term):
    hall = [room.name for room in term.rooms].index("Hall")
    result = study(term, Scenario(closed=frozenset({hall})), BRIEF)
    (point,) = result.front
    assert not result.baseline.score.hard and result.impossible
    assert point.seats == result.baseline.seats - term.rooms[hall].capacity
    lost = point.unplaced[0]
    assert term.classes[lost.klass].name == "Algebra lecture" and lost.certain
    assert lost.reasons == ("It depends on rooms that close: Hall",)


def test_an_earlier_end_is_compared_with_the_term_as_it_is():
    problem = grid([("A", "S", 2, 1, 9)], [10], [["A"]])
    result = study(problem, Scenario(ends_at=9 * 60), BRIEF)
    (point,) = result.front
    assert (result.baseline.total, result.baseline.periods) == (0, 4)
    assert (point.total, point.periods, point.ends_at) == (4, 2, 9 * 60)


def test_growth_raises_demand_and_limits_and_outgrows_rooms(term):
    after = changed(term, Scenario(growth=0.1))
    assert after.students[0].requests[0].weight == pytest.approx(1.1)
    assert all(b.limit > a.limit for a, b in zip(term.classes, after.classes, strict=True))
    room = term.classes[0].rooms[0].room
    full = replace(term.classes[0], limit=term.rooms[room].capacity)
    result = study(replace(term, classes=(full, *term.classes[1:])), Scenario(growth=0.1), BRIEF)
    assert "outgrows Hall" in result.front[0].unplaced[0].reasons[0]


def test_growth_costs_the_missing_seats_where_capacity_is_soft():
    after = changed(grid(COURSES, [50, 21]), Scenario(growth=0.1))
    assert [[cost for _, cost in after.classes[c].rooms] for c in (0, 3)] == [[16, 45], [0, 1]]


def test_a_pin_in_a_closed_room_keeps_its_time():
    problem = grid(COURSES, [100, 100, 100])
    time = problem.classes[0].times[2].time
    pinned = replace(problem.classes[0], pinned=Placement(time, (0,)))
    problem = replace(problem, classes=(pinned, *problem.classes[1:]))
    (point,) = study(problem, Scenario(closed=frozenset({0})), BRIEF).front
    assert not point.score.hard and point.timetable.placements[0].time == time


def test_rooms_that_stay_say_how_many_hours_are_short():
    scenario = Scenario(closed=frozenset({0}), give_up=frozenset(range(4)))
    result = study(grid(COURSES, [100] * 4), scenario, Stop(seconds=5))
    assert [point.rooms for point in result.front] == [3, 2]
    assert [kept.proven for kept in result.kept] == [True, True]
    assert "6 classes need 6 hours a week, and only 4" in result.kept[0].reason


def test_a_room_that_only_a_pin_needed_goes_once_the_pin_has_given_way():
    """A is pinned in North, where B must follow it. Both could meet in South."""
    sizes = {"North 1": 30, "North 2": 40, "South 1": 10, "South 2": 10}
    rooms = [Room(name, name, capacity=n, building=name[:5]) for name, n in sizes.items()]
    first = make_class("A", [at(8)], [0, 2], pinned=Placement(at(8), (0,)))
    classes = [first, make_class("B", [at(9)], [1, 3])]
    problem = make_problem(classes, rooms, rules=[Rule("StayInBuilding", (0, 1))])
    result = study(problem, Scenario(give_up=frozenset({0, 1})), STOP)
    assert (result.front[-1].given_up, result.kept) == ((0, 1), ())


def test_students_without_a_seat_are_in_no_bound_on_quality():
    """Only one of the ten has a seat in A, so a conflict costs 1 and the later hour 5."""
    times = [at(8), TimeOption(at(7), 5)]
    classes = [make_class("A", [at(8)], limit=1), make_class("B", times, limit=10)]
    problem = make_problem(
        classes,
        courses=[make_course(key, [[c]]) for c, key in enumerate("AB")],
        students=[Student(f"S{n}", f"S{n}", requests=(Request(0), Request(1))) for n in range(10)],
    )
    dearer = Timetable((Placement(at(8)), Placement(at(7))), ((0, 1), *[(1,)] * 9))
    curve = PeriodCurve(periods_of(problem), Fewest(scored(problem, dearer), 2, 2), lambda _: None)
    curve._anneal(2, Effort(BRIEF, 0, None))
    assert curve.bounds == {2: 0}
    assert whole_bound(problem, 60, lambda: False) == 5


def test_a_cancelled_study_keeps_what_it_has():
    problem, points = read(FIXTURES / "small.ctt").problem, []
    stop = Stop(seconds=600, requested=lambda: bool(points))
    result = study(
        problem, Minimize("periods", "quality"), stop, on_progress=lambda s: points.extend(s.front)
    )
    assert result.stage == "Cancelled" and not result.fewest_proven
    assert not score(result.front[0].problem, result.front[0].timetable).hard


@pytest.mark.parametrize(
    "ask",
    [
        lambda: Minimize("periods", "periods"),
        lambda: Minimize("seats", step=0),
        lambda: Scenario(),
        lambda: Scenario(growth=float("nan")),
        lambda: Scenario(ends_at=25 * 60),
        lambda: Scenario(closed=frozenset({9})),
    ],
    ids=["curve", "step", "nothing", "growth", "time", "room"],
)
def test_bad_questions_are_refused(term, ask):
    with pytest.raises(InputError):
        study(term, ask(), BRIEF)


@pytest.mark.parametrize("kind", ["MeetTogether", "CanShareRoom"])
def test_online_classes_that_share_an_instructor_may_still_meet_at_once(kind):
    problem = grid([("A", "S", 1, 1, 9), ("B", "S", 1, 1, 9), ("C", "T", 1, 1, 9)], [30, 30])
    *pair, other = problem.classes
    online = (replace(c, times=c.times[:1], rooms=(RoomOption(1),)) for c in pair)
    problem = replace(
        problem,
        classes=(*online, replace(other, rooms=(RoomOption(0),))),
        rooms=(problem.rooms[0], replace(problem.rooms[1], exclusive=False)),
        rules=(Rule(kind, (0, 1)),),
    )
    (point,) = study(problem, Minimize("seats"), STOP).front
    assert (point.seats, point.score.hard) == (25, 0)


def beside_another_department(periods):
    """A and B have one teacher and may share a room. A is committed, and C has a room to itself."""
    courses = [("A", "S", 1, 1, 9), ("B", "S", 1, 1, 9), ("C", "T", 1, 1, 9)]
    problem = grid(courses, [30, 30], [("B", "C")] * (periods > 1), days=1)
    theirs, ours, other = problem.classes
    pin = Placement(theirs.times[0].time, (0,))
    classes = (
        replace(theirs, committed=True, pinned=pin),
        replace(ours, times=ours.times[:periods]),
        replace(other, times=other.times[1:]),
    )
    problem = replace(problem, classes=classes, rules=(Rule("CanShareRoom", (0, 1)),))
    timetable = Timetable((pin, pin, Placement(other.times[1].time, (1,))))
    assert score(problem, timetable).hard == 0
    return problem


def test_a_class_that_must_share_another_departments_room_takes_no_new_one():
    (point,) = study(beside_another_department(periods=1), Minimize("seats"), STOP).front
    assert (point.seats, point.score.hard) == (25, 0)
    assert [len(here.rooms) for here in point.timetable.placements] == [0, 0, 1]


def test_a_study_that_parts_two_classes_says_so_and_claims_no_proof():
    found = study(beside_another_department(periods=2), Minimize("seats"), STOP)
    assert (found.front, found.impossible) == ((), False)
    (obstacle,) = found.obstacles
    assert "add a rule that they meet together" in obstacle


@pytest.mark.parametrize("exclusive", [True, False])
def test_a_grid_keeps_a_small_room_that_was_listed_on_purpose(exclusive):
    problem = grid([("A", "S", 1, 1, 60)], [10])
    problem = replace(
        problem,
        classes=(replace(problem.classes[0], rooms=(RoomOption(0),)),),
        rooms=(replace(problem.rooms[0], exclusive=exclusive),),
    )
    (point,) = study(problem, Minimize("periods"), STOP).front
    assert (point.periods, point.timetable.placements[0].rooms) == (1, (0,))


def test_room_stability_is_left_out_even_where_every_room_is_large_enough():
    problem = grid(COURSES, [100, 100])
    kinds = [{rule.kind for rule in one.rules} for one in (problem, with_hard_capacity(problem))]
    assert kinds[0] - kinds[1] == {"MaxRooms"}
