"""Rules that count a school's numbered periods, on each day of the week.

A hard one holds for as long as the unplaced classes could still make up what is lacking.
"""

from solver.model import Class, Problem, Rule
from solver.model.time import bits
from solver.rules.kind import Kind, Members


def most_periods(problem: Problem, item: Class) -> int:
    """The most that the class can fill in a week."""
    sizes = (problem.periods_of(t).bit_count() * t.days.bit_count() for t, _ in item.times)
    return max(sizes, default=0)


def busy_days(problem: Problem, members: Members) -> list[int]:
    """For each day that has any, the mask of the periods that are filled."""
    days = [0] * 7
    for time, _ in filter(None, members):
        for day in bits(time.days):
            days[day] |= problem.periods_of(time)
    return [busy for busy in days if busy]


def _beyond_unplaced(problem: Problem, rule: Rule, members: Members, lacking: int) -> int:
    waiting = (c for c, here in zip(rule.classes, members, strict=True) if rule.hard and not here)
    return max(0, lacking - sum(most_periods(problem, problem.classes[c]) for c in waiting))


def _idle(problem: Problem, rule: Rule, members: Members) -> int:
    days = busy_days(problem, members)
    idle = sum(busy.bit_length() - next(bits(busy)) - busy.bit_count() for busy in days)
    return _beyond_unplaced(problem, rule, members, idle)


def _too_early(problem: Problem, rule: Rule, members: Members) -> int:
    firsts = (next(bits(busy)) + 1 for busy in busy_days(problem, members))
    return sum(max(0, rule.parameters[0] - first) for first in firsts)


def _too_late(problem: Problem, rule: Rule, members: Members) -> int:
    lasts = (busy.bit_length() for busy in busy_days(problem, members))
    return sum(max(0, last - rule.parameters[0]) for last in lasts)


def _out_of_range(problem: Problem, rule: Rule, members: Members) -> int:
    least, most, days = (*rule.parameters, 0)[:3]
    loads = [busy.bit_count() for busy in busy_days(problem, members)]
    short = sum(max(0, least - load) for load in loads) + least * max(0, days - len(loads))
    over = sum(max(0, load - most) for load in loads)
    return over + _beyond_unplaced(problem, rule, members, short)


PERIOD_KINDS = {
    "NoIdlePeriods": Kind(sentence="leave no period idle between lessons", whole=_idle),
    "StartFromPeriod": Kind(
        sentence="start in period {} or later", units=("count",), whole=_too_early
    ),
    "EndByPeriod": Kind(sentence="end by period {}", units=("count",), whole=_too_late),
    "PeriodsADay": Kind(
        sentence="fill {} to {} period(s) on any day that has one",
        units=("count", "count"),
        whole=_out_of_range,
    ),
    "PeriodsEveryDay": Kind(
        sentence="fill {} to {} period(s) on each of {} day(s)",
        units=("count", "count", "count"),
        whole=_out_of_range,
    ),
}
# A few of their classes can break these where all of them would not.
FILLING_KINDS = ("NoIdlePeriods", "PeriodsADay", "PeriodsEveryDay")
