import dataclasses
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import (
    ALGORITHMS,
    Breach,
    Closure,
    Cohort,
    InputError,
    Instructor,
    Placement,
    Request,
    Room,
    Rule,
    Stop,
    Student,
    TimeOption,
    Timetable,
    score,
    solve,
)
from solver.search.grid.shape import find_grid
from tests.solver.checkers import FIXTURES, read
from tests.solver.problems import (
    TUE,
    at,
    make_class,
    make_course,
    make_problem,
    random_grid_problem,
    random_problem,
)

FOR_ANY_PROBLEM = [name for name in ALGORITHMS if name != "via-school"]  # see school/
BRIEFLY = Stop(iterations=20_000)
PROBLEMS = {"general": random_problem(3), "grid": random_grid_problem(2, plain_rooms=True)}
both_engines = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


@pytest.mark.parametrize("algorithm", FOR_ANY_PROBLEM)
def test_every_algorithm_improves_on_its_construction(shared, algorithm):
    problem = read(shared / "data/itc2019/pu-cs-fal07.xml").problem
    built = solve(problem, Stop(iterations=2000), algorithm=algorithm)
    better = solve(problem, Stop(iterations=300_000), algorithm=algorithm)
    assert (built.score.hard, better.score.hard) == (0, 0)
    assert better.score.total < 0.8 * built.score.total


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_of_a_small_term(seed):
    problem = read(FIXTURES / "small.xml").problem
    options = [
        [
            Placement(t, rooms)
            for t, _ in item.times
            for rooms in [(r,) for r, _ in item.rooms] or [()]
        ]
        for item in problem.classes
    ]
    sections = itertools.product([(0, 1, 3), (0, 2, 3)], [(0, 1), (0, 2)], repeat=2)
    everything = itertools.product(itertools.product(*options), sections)
    scores = (score(problem, Timetable(*parts)) for parts in everything)
    result = solve(problem, BRIEFLY, seed=seed)
    assert (result.score.hard, result.score.total) == (
        0,
        min(s.total for s in scores if not s.hard),
    )


@both_engines
@pytest.mark.parametrize("algorithm", FOR_ANY_PROBLEM)
def test_one_seed_one_result(problem, algorithm):
    first, again = (solve(problem, BRIEFLY, seed=7, algorithm=algorithm) for _ in range(2))
    assert first.timetable == again.timetable


@both_engines
def test_threads_report_their_best(problem):
    seen = []
    result = solve(problem, Stop(seconds=1), threads=2, on_progress=seen.append)
    ranks = [(now.unplaced, now.total) for now in seen]
    assert ranks == sorted(ranks, reverse=True)
    assert ranks[-1] == (len(result.timetable.unplaced), pytest.approx(result.score.total))
    assert seen[-1].timetable() == result.timetable


@both_engines
def test_stopping_early_keeps_the_best(problem):
    seen = []
    stop = Stop(seconds=10_000, requested=lambda: len(seen) >= 2)
    result = solve(problem, stop, threads=2, on_progress=seen.append)
    assert (len(result.timetable.unplaced), result.score.total) <= (seen[1].unplaced, seen[1].total)


@both_engines
def test_a_warm_start_never_gets_worse(problem):
    good = solve(problem, Stop(iterations=200_000))
    again = solve(problem, Stop(iterations=50), seed=1, start=good.timetable)
    assert len(again.timetable.unplaced) <= len(good.timetable.unplaced)
    assert again.score.total <= good.score.total + 1e-6


@both_engines
def test_pinned_classes_stay(problem):
    first = solve(problem, Stop(iterations=100)).timetable.placements
    pins = {c: here for c, here in enumerate(first) if here and c % 3 == 0}
    classes = [
        dataclasses.replace(k, pinned=pins.get(c, k.pinned)) for c, k in enumerate(problem.classes)
    ]
    result = solve(dataclasses.replace(problem, classes=tuple(classes)), BRIEFLY)
    assert {c: result.timetable.placements[c] for c in pins} == pins


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6), algorithm=st.sampled_from(FOR_ANY_PROBLEM))
def test_no_hard_rule_is_ever_broken(seed, algorithm):
    problem = random_problem(seed)
    free = [dataclasses.replace(c, pinned=None, committed=False) for c in problem.classes]
    rules = tuple(rule for rule in problem.rules if rule.kind != "MinSeats")
    problem = dataclasses.replace(problem, classes=tuple(free), rules=rules)
    result = solve(problem, Stop(iterations=2000), algorithm=algorithm)
    assert {v.breach for v in result.score.broken} <= {Breach.UNPLACED, Breach.SECTIONING}
    assert list(result.blockers) == result.timetable.unplaced


@pytest.mark.parametrize("algorithm", FOR_ANY_PROBLEM)
def test_a_partial_timetable_says_what_blocks_each_class(algorithm):
    classes = [make_class(f"C{n}", [at(8), at(9)], [0, 1], instructors=(0,)) for n in range(3)]
    problem = make_problem(classes, instructors=[Instructor("I", "Dr Busy")])
    result = solve(problem, BRIEFLY, algorithm=algorithm)
    assert [v.breach for v in result.score.broken] == [Breach.UNPLACED]
    ((unplaced, (worst, *_)),) = result.blockers.items()
    assert (worst.share, {unplaced, *worst.classes}) == (1, {0, 1, 2})
    assert "Dr Busy" in worst.message
    assert worst.evictions > 0


def test_classes_without_options_are_explained():
    classes = [
        make_class("A", [], [0]),
        make_class("B", [at(8)], room_count=1),
        make_class("C", [at(8)], [0]),
    ]
    blockers = solve(make_problem(classes), BRIEFLY).blockers
    assert [b[0].message for b in blockers.values()] == [
        "It has no allowed time",
        "It needs 1 room(s), and 0 suit it",
    ]


@pytest.mark.parametrize("kind", ["MeetTogether", "BackToBackInRoom", "SameDays"])
def test_tied_classes_move_as_one(kind):
    times = [TimeOption(at(hour, day), int(day != TUE)) for day in (1, TUE) for hour in (8, 9, 10)]
    classes = [make_class(f"C{n}", times, [0], limit=10) for n in range(3)]
    problem = make_problem(classes, rules=[Rule(kind, (0, 1, 2))])
    monday = (at(8 if kind == "MeetTogether" else 8 + n) for n in range(3))
    start = Timetable(tuple(Placement(time, (0,)) for time in monday))
    result = solve(problem, BRIEFLY, start=start)
    assert (score(problem, start).total, result.score.hard, result.score.total) == (3, 0, 0)


def test_students_swap_across_parents_and_configurations():
    hours = {0: 8, 1: 9, 2: 12, 3: 13, 4: 15, 5: 12, 6: 13, 7: 12, 8: 13, 9: 15}
    parents = {2: 0, 3: 1}
    classes = [
        make_class(f"C{c}", [at(h)], limit=1, parent=parents.get(c)) for c, h in hours.items()
    ]
    busy = [(5,), (6, 9), (7, 8)]  # each student is free for one way to take the course
    problem = make_problem(
        classes,
        courses=[make_course("K", [[0, 1], [2, 3]], [[4]])],
        students=[
            Student(f"S{n}", "S", requests=(Request(0),), attends=b) for n, b in enumerate(busy)
        ],
    )
    start = Timetable(tuple(Placement(c.times[0].time) for c in classes), ((0, 2), (4,), (1, 3)))
    assert solve(problem, BRIEFLY, start=start).timetable.enrollments == ((1, 3), (0, 2), (4,))


def test_demand_beyond_the_seats_is_reported_or_overbooked():
    problem = make_problem(
        [make_class("C", [at(8)], limit=2)],
        courses=[make_course("Pottery", [[0]])],
        students=[Student(f"S{n}", f"S{n}", requests=(Request(0),)) for n in range(3)],
    )
    assert [v.message for v in solve(problem, BRIEFLY).score.broken] == [
        "S2 has no seat in Pottery"
    ]
    assert solve(dataclasses.replace(problem, overbooking=True), BRIEFLY).score.hard == 0


def test_the_grid_engine_is_chosen_by_structure():
    problem = PROBLEMS["grid"]
    assert find_grid(problem)
    assert not find_grid(dataclasses.replace(problem, rules=(Rule("SameRoom", (0, 1)),)))
    located = [
        Room(r.key, r.name, capacity=9, location=(0, k)) for k, r in enumerate(problem.rooms)
    ]
    assert not find_grid(dataclasses.replace(problem, rooms=tuple(located)))


@pytest.mark.parametrize(
    "parts",
    [
        {"rules": [Rule("SameRoom", (0, 9))]},
        {"rules": [Rule("MinGap", (0,))]},
        {"rules": [Rule("Nonsense", (0,))]},
        {"cohorts": [Cohort("Y", "Y", classes=(-1,))]},
        {"students": [Student("S", "S", requests=(Request(4),))]},
        {"rooms": 0},
    ],
)
def test_a_malformed_problem_is_refused(parts):
    with pytest.raises(InputError):
        solve(make_problem([make_class("C", [at(8)], [0])], **parts), BRIEFLY)


@pytest.mark.parametrize(
    "name",
    [
        "itc2019/pu-cs-fal07.xml",
        "itc2019/tg-fal17.xml",
        "cbctt/comp07.ctt",
        "purdue/pu-spr07-ms.xml",
    ],
)
@pytest.mark.slow
def test_real_problems_come_out_feasible(shared, name):
    assert solve(read(shared / "data" / name).problem, Stop(iterations=300_000)).score.hard == 0


def test_a_free_class_mends_a_rule_that_pins_break():
    pinned = [make_class(f"P{h}", [at(h)], pinned=Placement(at(h))) for h in (8, 10)]
    free = make_class("F", [TimeOption(at(9), 4), TimeOption(at(11))])
    problem = make_problem([*pinned, free], rules=[Rule("MaxBreaks", (0, 1, 2), (0, 0))])
    seen = []
    result = solve(problem, BRIEFLY, on_progress=seen.append)
    assert (result.score.hard, result.score.total, seen[-1].total) == (0, 4, 4)


def one_course(classes, requests, **parts):
    students = [Student(f"S{n}", "S", requests=(r,)) for n, r in enumerate(requests)]
    course = make_course("K", [list(range(len(classes)))])
    return make_problem(classes, **{"courses": [course], "students": students, **parts})


def test_weighted_students_are_packed_into_their_sections():
    classes = [make_class(f"C{n}", [at(8)], limit=30) for n in range(2)]
    problem = one_course(classes, [Request(0, weight) for weight in (10, 10, 20, 20)])
    assert solve(problem, BRIEFLY).score.hard == 0


def test_students_move_so_that_a_flexible_class_fits_a_smaller_room():
    classes = [make_class(f"C{n}", [at(8)], [0, 1], limit=20, min_limit=10) for n in range(2)]
    rooms = [Room(f"R{seats}", "R", capacity=seats) for seats in (20, 10)]
    assert solve(one_course(classes, [Request(0)] * 29, rooms=rooms), BRIEFLY).score.hard == 0


def test_nobody_is_moved_into_a_class_that_has_no_time():
    classes = [make_class("Never", [], limit=9), make_class("Placed", [at(8)], limit=9)]
    problem = one_course(classes, [Request(0)] * 5)
    assert solve(problem, BRIEFLY).timetable.enrollments == ((1,),) * 5


def test_weightless_students_fit_in_any_number():
    others = [make_class(f"C{n}", [at(9 + n % 9)]) for n in range(300)]
    students = [
        Student(f"S{n}", "S", requests=(Request(0, 0),), attends=(n + 1,)) for n in range(300)
    ]
    classes = [make_class("Full", [at(8), at(9)], limit=0), *others]
    problem = make_problem(classes, courses=[make_course("K", [[0]])], students=students)
    assert solve(problem, BRIEFLY).score.hard == 0


def test_a_class_finds_the_only_open_pair_of_rooms():
    shut = (Closure(at(8)),)
    rooms = [
        Room(f"R{r}", "R", capacity=9, closures=() if r in (3, 18) else shut) for r in range(20)
    ]
    problem = make_problem([make_class("C", [at(8)], range(20), room_count=2)], rooms)
    assert solve(problem, BRIEFLY).timetable.placements[0].rooms == (3, 18)


def test_a_class_cannot_be_its_own_parent():
    with pytest.raises(InputError, match="cannot be above"):
        solve(one_course([make_class("C", [at(8)], parent=0)], [Request(0)]), BRIEFLY)
