"""Bells, overlapping groups and the rules that count periods, without a database."""

import pytest

import solver
from solver import Cohort, InputError, Placement, Rule, Time, Timetable
from solver.model.cohorts import pupil_weeks, with_overlaps
from tests.solver.problems import ALL_DATES, MON, TUE, make_class, make_problem
from timetabling.snapshot.bells import lesson_spans, read_bells, slots_of
from timetabling.snapshot.problem import problem_of
from timetabling.snapshot.school_counts import school_counts
from timetabling.synthetic.school import generate_school

BELLS = read_bells("8:00-8:45, 8:50-9:35, 9:55-10:40, 11:40-12:22, 12:30-13:15")


def lesson(day, first, periods=1):
    start = slots_of(BELLS[first - 1])[0]
    _, length, rest = next(span for span in lesson_spans(BELLS, 25, periods) if span[0] == start)
    return Time(day, start, length, ALL_DATES, rest)


def score(rule, times):
    classes = [make_class(str(at), [time or lesson(MON, 1, 2)]) for at, time in enumerate(times)]
    problem = make_problem(classes, rules=[rule], periods=[slots_of(bell)[0] for bell in BELLS])
    return solver.score(problem, Timetable(tuple(time and Placement(time) for time in times)))


def test_a_lesson_keeps_to_the_bells_and_off_the_long_break():
    def offered(periods):
        return [
            str(Time(MON, s, n, 1, rest))[4:] for s, n, rest in lesson_spans(BELLS, 25, periods)
        ]

    assert offered(1) == ["8:00-8:45", "8:50-9:35", "9:55-10:40", "11:40-12:22", "12:30-13:15"]
    assert offered(2) == ["8:00-9:35", "8:50-10:40", "11:40-13:15"]
    assert (offered(3), offered(4)) == (["8:00-10:40"], [])


@pytest.mark.parametrize(
    "text", ["8:00", "9:00-8:00", "8:00-9:00, 8:30-9:30", "8:02-8:47", "23:00-25:00", "12:30-1:15"]
)
def test_impossible_bells_are_refused(text):
    with pytest.raises(InputError):
        read_bells(text)


@pytest.mark.parametrize(
    ("kind", "parameters", "lessons", "broken"),
    [
        ("NoIdlePeriods", (), [(MON, 2, 2), (MON, 4)], 0),  # an hour's lunch is no period
        ("NoIdlePeriods", (), [(MON, 1), (MON, 5), (TUE, 2), (TUE, 4)], 4),
        ("StartFromPeriod", (3,), [(MON, 1), (TUE, 2, 2), (TUE, 5)], 3),
        ("EndByPeriod", (2,), [(MON, 4, 2), (TUE, 1, 3)], 4),
        ("PeriodsADay", (2, 3), [(MON, 1, 3), (MON, 4, 2), (TUE, 1)], 3),
        ("PeriodsADay", (2, 3), [(MON, 1, 3)], 0),
        ("PeriodsEveryDay", (2, 3, 3), [(MON, 1, 3), (TUE, 1)], 3),
    ],
)
def test_rules_count_periods(kind, parameters, lessons, broken):
    rule = Rule(kind, tuple(range(len(lessons))), parameters, 1)
    assert score(rule, [lesson(*one) for one in lessons]).total == broken


@pytest.mark.parametrize(("least", "hard"), [(3, 1), (4, 2)])
def test_a_required_minimum_counts_on_the_unplaced_lessons(least, hard):
    rule = Rule("PeriodsADay", (0, 1), (least, 5))
    assert score(rule, [lesson(MON, 5), None]).hard == hard  # the unplaced one has two periods


def test_each_kind_of_pupil_has_a_week():
    names = ("7A", "French", "German", "Choir")
    groups = [Cohort(n, n, classes=(at,), optional=at > 0) for at, n in enumerate(names)]
    cohorts = with_overlaps(groups, [(0, 1), (2, 0), (0, 2), (0, 3), (1, 3), (2, 3)])
    assert len(cohorts) == 4 + 5
    assert pupil_weeks(cohorts, 0) == [(0, 1), (0, 1, 3), (0, 2), (0, 2, 3)]
    assert pupil_weeks(cohorts, 1) == [(1,)]


def test_the_search_solves_a_synthetic_school():
    term = generate_school(scale=0.5)
    problem = problem_of(term)
    timetable = solver.solve(problem, solver.Stop(iterations=20_000), threads=1).timetable
    assert solver.score(problem, timetable).hard == 0
    assert school_counts(problem, timetable)["group_load"] == 0
    at = {row.id: here.time for row, here in zip(term.classes, timetable.placements, strict=True)}
    times = {g.id: [at[c] for own, c in term.cohort_classes if own == g.id] for g in term.cohorts}
    for a, b in term.cohort_overlaps:
        assert not any(one.overlaps(other) for one in times[a] for other in times[b])
