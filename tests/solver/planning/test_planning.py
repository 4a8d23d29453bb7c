"""Plans, verdicts and remedies on cases small enough to judge by eye."""

from dataclasses import replace

import pytest

from solver import (
    Cohort,
    InputError,
    Instructor,
    Placement,
    Request,
    Room,
    RoomOption,
    Rule,
    Stop,
    Student,
    Time,
    TimeOption,
    score,
)
from solver.phased.planning import Group, Need, Task, find_remedies, plan
from solver.phased.planning.changes import changed
from tests.solver.planning.tasks import faults, group, problem_of, random_task, section, week

STOP = Stop(iterations=5000)
DAY = week(1, 4)


def solved(task, **more):
    found = plan(task, STOP, **more)
    assert found.conflict_free
    assert not faults(task, found.timetable, found.sections)
    return found


def remedies_for(task):
    found = plan(task, STOP)
    assert found.verdict == "impossible"
    remedies = find_remedies(task, found, STOP)
    for remedy in remedies:
        assert remedy.task == changed(task, remedy.changes)
        assert remedy.plan.conflict_free
        assert not faults(remedy.task, remedy.plan.timetable, remedy.plan.sections)
    return found, [sorted(change.words for change in remedy.changes) for remedy in remedies]


def main(name, time):
    return [section(name, [time], 100, pinned=Placement(time))]


def test_sections_are_sorted_by_second_subject_and_lie_beside_the_main_lecture():
    problem = problem_of([main("M", DAY[0]), [section("a", DAY), section("b", DAY)]])
    needs = (Need(0), Need(1, "Art"))
    groups = tuple(Group("", 5, ("Art", other), needs) for other in ("Dutch", "Music") * 2)
    found = solved(Task(problem, groups))
    assert (found.isolated, found.mix, found.proven_optimal) == (0, 2, True)
    assert found.sections[0] == found.sections[2] != found.sections[1]
    capped = solved(Task(problem, groups, alpha=3, cap=1))
    assert (capped.isolated, capped.total) == (4, 14)


def test_a_group_keeps_to_the_sections_that_it_may_use():
    problem = problem_of([[section("regular", DAY), section("displaced", DAY)]])
    late = Group("late", 2, ("Art", "Biology"), (Need(0, "Art", frozenset({1})),))
    early = replace(late, needs=(Need(0, "Art", frozenset({0})),))
    assert solved(Task(problem, (late, early))).sections == ((1,), (0,))


def test_time_preferences_break_ties():
    times = tuple(TimeOption(time, -1 if time == DAY[2] else 0) for time in DAY)
    problem = problem_of([[replace(section("a", DAY), times=times)]])
    assert solved(Task(problem, (group(0),))).timetable.placements[0].time == DAY[2]


def test_rooms_cohorts_rules_and_real_students_are_kept():
    rooms = (Room("S", "S", capacity=4), Room("L", "L", capacity=20))
    more = {"room_count": 1, "rooms": (RoomOption(0), RoomOption(1, 4)), "min_limit": 1}
    problem = problem_of(
        [[section(str(k), week(2, 4), **more)] for k in range(5)],
        rooms=rooms,
        cohorts=(Cohort("K", "K", classes=(2, 3, 4)),),
        rules=(Rule("BackToBack", (0, 3, 4)), Rule("MaxBlock", (0, 1), (21, 0))),
        students=(Student("s", "s", requests=(Request(1),)),),
    )
    found = solved(Task(problem, (group(0, 1, 2),)), method="search")
    assert [p.rooms for p in found.timetable.placements[:3]] == [(1,)] * 3
    assert score(problem, found.timetable).hard == 0


def test_a_rule_that_cannot_be_kept_is_reported():
    problem = problem_of(
        [[section(name, DAY[:2], instructors=(0,))] for name in "abc"],
        instructors=(Instructor("L", "L"),),
    )
    found = plan(Task(problem, (group(0), group(1), group(2))), STOP)
    assert found.verdict == "impossible"
    assert len(found.missed) == len(found.timetable.unplaced) == 1
    assert "is not placed" in found.broken[0]
    assert found.reasons == ("L has 3 sections, and time for at most 2",)


def test_neighbouring_periods_adjoin_however_long_the_break():
    times = [Time(1, start, 12, 127) for start in (108, 129, 150)]
    problem = problem_of([main("M", time) for time in times])
    task = Task(problem, (group(0, 1), group(0, 2)), starts=(108, 129, 150))
    assert solved(task).isolated == 2


def test_a_common_pair_is_never_left_out():
    _, remedies = remedies_for(Task(problem_of([main("M", DAY[0])]), (group(0, size=101),)))
    assert remedies == [["Raise the seats of C0 from 100 to 101"]]


def test_too_few_seats_leave_out_the_fewest_students_and_have_three_remedies():
    rare = group(0, size=2, subjects=("Art", "Dutch"))
    found, remedies = remedies_for(
        Task(problem_of([[section("a", DAY)]]), (group(0), rare, group(0)))
    )
    assert found.missed == ((1, 0),)
    assert found.reasons == ("C0 has 10 seats for 12 students",)
    assert remedies == [
        ["Add a section of C0, taught by another lecturer"],
        ["Raise the seats of C0 from 10 to 12"],
        ["Leave the 2 students of Art and Dutch out of the plan"],
    ]


def test_remedies_combine_where_one_change_is_not_enough():
    courses = [
        main("M", DAY[0]),
        main("N", DAY[1]),
        [section("a", DAY[:2])],
        [section("b", DAY, 4)],
    ]
    art = Group("", 5, ("Art", "Biology"), (Need(0), Need(2, "Art"), Need(3, "Art")))
    dutch = Group("", 3, ("Art", "Dutch"), (Need(1), Need(2, "Art")))
    found, remedies = remedies_for(Task(problem_of(courses), (art, dutch)))
    assert set(found.missed) == {(0, 3), (1, 2)}
    seats, more = (
        "Raise the seats of C3 from 4 to 5",
        "Add a section of C2, taught by another lecturer",
    )
    assert [more, seats] in remedies


def test_a_cap_that_is_too_low_is_raised():
    problem = problem_of([[section(name, DAY[:2], 5) for name in "abc"]])
    _, remedies = remedies_for(Task(problem, (group(0),) * 3, cap=1))
    assert ["Let 2 sections of a course meet at once"] in remedies


def test_a_large_task_is_proven_impossible_by_its_few_guilty_courses():
    courses = [[section(str(k), DAY[:2])] for k in range(3)]
    courses += [[section(str(k), week(5, 7), 100)] for k in range(20)]
    task = Task(problem_of(courses), (group(*range(8)), *[group(*range(3, 23))] * 5))
    found = plan(task, Stop(iterations=50_000))
    assert (found.verdict, len(found.missed)) == ("impossible", 1)
    assert found.reasons[0].endswith("attend C0, C1 and C2")
    assert plan(task, STOP, method="search").verdict == "not found"


def test_a_seed_repeats_and_a_cancelled_search_still_answers():
    task = random_task(1, courses=12, groups=10, days=3, most_sections=3)
    first, second = (plan(task, STOP, seed=4, method="search") for _ in range(2))
    assert (first.timetable, first.sections) == (second.timetable, second.sections)
    reports, stop = [], Stop(iterations=10**12, requested=lambda: True)
    found = plan(task, stop, threads=2, on_progress=reports.append)
    assert len(reports[-1].timetable().placements) == len(found.timetable.placements)
    assert not any(hasattr(f, "students") for f in faults(task, found.timetable, found.sections))


def test_a_task_without_groups_is_still_timetabled():
    assert solved(Task(problem_of([[section("a", DAY)]]), ())).total == 0


@pytest.mark.parametrize(
    "wrong",
    [{"alpha": -1}, {"cap": 0}, {"groups": (group(7),)}, {"groups": (group(0, 0),)}],
)
def test_bad_input_is_refused(wrong):
    with pytest.raises(InputError):
        plan(replace(Task(problem_of([[section("a", DAY)]]), ()), **wrong), STOP)
