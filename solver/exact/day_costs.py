"""How far the classes of one date break a daily rule, as `solver.rules.daily` counts it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from solver.exact.choices import Choices
from solver.exact.daily import Day, block_starts, changes_building, no_lunch
from solver.exact.logic import Limit, Lit, Logic, negated
from solver.exact.moments import alike_dates
from solver.exact.sums import Term, excess
from solver.model import Rule, Time


class Meeting(NamedTuple):
    klass: int
    time: Time
    held: Lit


def daily_excess(choices: Choices, rule: Rule) -> Iterator[Term]:
    """Summed over all dates."""
    options = defaultdict(list)
    for c in choices.present(rule.classes):
        for time, literal in choices.times[c].items():
            options[time].append(Meeting(c, time, literal))
    for dates, times in alike_dates(options):
        meetings = [meeting for time in times for meeting in options[time]]
        if rule.kind in ON_TIMES:
            day = [(time, held) for _, time, held in meetings]
            terms = ON_TIMES[rule.kind](choices, day, *rule.parameters)
        else:
            terms = _ON_ROOMS[rule.kind](choices, meetings)
        yield from ((dates.bit_count() * weight, count) for weight, count in terms)


def _load(logic: Logic, day: Day, most: int) -> Iterator[Term]:
    yield 1, excess(logic, Limit([v for _, v in day], most, [time.length for time, _ in day]))


def _breaks(logic: Logic, day: Day, most: int, gap: int) -> Iterator[Term]:
    yield 1, excess(logic, Limit(list(block_starts(logic, day, gap).values()), most + 1))


def _long_blocks(logic: Logic, day: Day, most: int, gap: int) -> Iterator[Term]:
    begins = block_starts(logic, day, gap)
    for first, begun in begins.items():
        unbroken, within = begun, []
        for start in (start for start in begins if start >= first):
            if start > first:
                unbroken = logic.all_of((unbroken, negated(begins[start])))
            within += [(t, logic.all_of((unbroken, v))) for t, v in day if t.start == start]
        chained = logic.any_of(v for time, v in within if time.start > first)
        long = logic.any_of(v for time, v in within if time.end - first > most)
        yield 1, logic.all_of((chained, long))


def _lunch(logic: Logic, day: Day, length: int, opens: int, closes: int) -> Iterator[Term]:
    yield 1, no_lunch(logic, day, length, opens, closes)


def _isolated(logic: Logic, day: Day) -> Iterator[Term]:
    for time, held in day:
        beside = logic.any_of(v for other, v in day if time.gap(other) == 0)
        yield 1, logic.all_of((held, negated(beside)))


def _idle(logic: Logic, day: Day, period: int) -> Iterator[Term]:
    begins = block_starts(logic, day, 0)
    for end in sorted({time.end for time, _ in day}):
        ends = logic.any_of(v for time, v in day if time.end == end)
        for start, begun in begins.items():
            if (periods := (start - end) // max(1, period)) > 0:
                busy = logic.any_of(v for t, v in day if t.start < start and t.end > end)
                yield periods, logic.all_of((ends, begun, negated(busy)))


def _out_of_range(logic: Logic, day: Day, least: int, most: int) -> Iterator[Term]:
    held = [v for _, v in day]
    few = excess(logic, Limit([logic.any_of(held), *held], 0, [least, *[-1] * len(held)]))
    many = excess(logic, Limit(held, most))
    if least <= most:
        yield from ((1, few), (1, many))
    else:  # a day can miss both ends, and pays for the worse
        worse = logic.cp.new_int_var(0, max(least, len(held)), "")
        logic.cp.add_max_equality(worse, [few, many])
        yield 1, worse


def _building_changes(choices: Choices, day: Sequence[Meeting]) -> Iterator[Term]:
    for a, b in combinations([one for one in day if choices.rooms[one.klass]], 2):
        if a.klass != b.klass and a.time.gap(b.time) == 0:
            yield 1, choices.all_of((a.held, b.held, changes_building(choices, a.klass, b.klass)))


def _unpaired(choices: Choices, day: Sequence[Meeting]) -> Iterator[Term]:
    for c, time, held in day:
        others = [other for other in day if other.klass != c]
        paired = choices.any_of(
            choices.all_of((other.held, choices.same_room(c, other.klass)))
            for other in others
            if time.gap(other.time) == 0
            and choices.room_count[c] == choices.room_count[other.klass]
        )
        company = choices.any_of(other.held for other in others)
        yield 1, choices.all_of((held, company, negated(paired)))


ON_TIMES: dict[str, Callable[..., Iterator[Term]]] = {
    "MaxDayLoad": _load,
    "MaxBreaks": _breaks,
    "MaxBlock": _long_blocks,
    "LunchBreak": _lunch,
    "NoIsolated": _isolated,
    "NoIdle": _idle,
    "DailyRange": _out_of_range,
}
_ON_ROOMS = {"StayInBuilding": _building_changes, "DoubleLessons": _unpaired}
