"""Each kind of hard rule as limits. A rule on pairs is read from its definition."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations, pairwise

from solver.exact import daily
from solver.exact.choices import Choices
from solver.exact.logic import Limit, Lit, negated, never
from solver.exact.periods import period_limits
from solver.exact.resources import apart_limits, attendee_limits
from solver.model import Placement, Rule, Time
from solver.rules import KINDS
from solver.rules.pairs import same_days
from solver.rules.periods import PERIOD_KINDS
from solver.rules.whole import SEQUENCE_KINDS, gap_range

WEEKDAYS = range(7)


def rule_limits(choices: Choices, rule: Rule) -> Iterable[Limit]:
    if rule.kind in _ENCODERS:
        return _ENCODERS[rule.kind](choices, rule)
    pairs = choices.pairs(rule.classes)
    return (never(*case) for pair in pairs for case in broken_cases(choices, rule, *pair))


def broken_cases(choices: Choices, rule: Rule, a: int, b: int) -> Iterator[tuple[Lit, Lit, Lit]]:
    """Such a rule may ask of the rooms only whether they are the same."""
    holds, problem = KINDS[rule.kind].pair, choices.problem
    assert holds, f"{rule.kind} needs an encoder"
    same_room = cache(lambda: choices.same_room(a, b))

    def broken(one: Time, other: Time) -> Lit:
        first = Placement(one, (0,))
        together = holds(problem, first, Placement(other, (0,)), *rule.parameters)
        apart = holds(problem, first, Placement(other, (1,)), *rule.parameters)
        if together == apart:
            return not together
        return negated(same_room()) if together else same_room()

    return choices.cases(a, b, broken)


def _sequence(choices: Choices, rule: Rule) -> Iterator[Limit]:
    (least, most), members = gap_range(rule), choices.present(rule.classes)

    def unfit(one: Time, other: Time) -> bool:
        return not same_days(one, other) or one.gap(other) < least

    for a, b in combinations(members, 2):
        yield from (never(*case) for case in choices.cases(a, b, unfit))
        if rule.kind == "BackToBackInRoom":
            yield never(negated(choices.same_room(a, b)))
    if len(members) == len(rule.classes):  # an absent class could fill a gap
        options = [option for c in members for option in choices.times[c].items()]
        yield Limit(list(daily.block_starts(choices, options, most).values()), 1)


def _days_used(choices: Choices, rule: Rule) -> list[Lit]:
    options = [o for c in choices.present(rule.classes) for o in choices.times[c].items()]
    return [choices.any_of(v for time, v in options if time.days >> day & 1) for day in WEEKDAYS]


def _most_days(choices: Choices, rule: Rule) -> Iterator[Limit]:
    yield Limit(_days_used(choices, rule), rule.parameters[0])


def _least_days(choices: Choices, rule: Rule) -> Iterator[Limit]:
    if all(c in choices.times for c in rule.classes):
        yield too_few_days(choices, rule)


def too_few_days(choices: Choices, rule: Rule) -> Limit:
    unused = [negated(used) for used in _days_used(choices, rule)]
    return Limit(unused, len(WEEKDAYS) - rule.parameters[0])


def _most_rooms(choices: Choices, rule: Rule) -> Iterator[Limit]:
    options = [choices.rooms[c] for c in choices.present(rule.classes)]
    rooms = sorted({r for own in options for r in own})
    used = [choices.any_of(own.get(r, False) for own in options) for r in rooms]
    yield Limit(used, rule.parameters[0])


def _least_seats(choices: Choices, rule: Rule) -> Iterator[Limit]:
    """Count the seats lost from the classes' limits, one step of room size at a time."""
    problem, smaller, steps = choices.problem, [], []
    for c in choices.present(rule.classes):
        seats = {r: problem.seats(c, (r,)) for r in choices.rooms[c]}
        for low, high in pairwise(sorted({*seats.values(), problem.classes[c].limit})):
            smaller.append(
                choices.any_of(v for r, v in choices.rooms[c].items() if seats[r] <= low)
            )
            steps.append(high - low)
    limits = sum(problem.classes[c].limit for c in rule.classes)
    yield Limit(smaller, limits - rule.parameters[0], steps)


def _avoid_rooms(choices: Choices, rule: Rule) -> Iterator[Limit]:
    for c in choices.present(rule.classes):
        if c not in choices.fixed:
            yield Limit([v for r, v in choices.rooms[c].items() if r in rule.parameters], 0)


_ENCODERS: dict[str, Callable[[Choices, Rule], Iterable[Limit]]] = {
    "NotOverlap": lambda choices, rule: apart_limits(choices, choices.present(rule.classes)),
    "SameAttendees": lambda choices, rule: attendee_limits(choices, choices.present(rule.classes)),
    "MaxDayLoad": daily.day_load,
    "MaxBreaks": daily.breaks,
    "MaxBlock": daily.long_blocks,
    "LunchBreak": daily.lunch_break,
    "NoIdle": daily.no_idle,
    "StayInBuilding": daily.one_building,
    **dict.fromkeys(SEQUENCE_KINDS, _sequence),
    **dict.fromkeys(PERIOD_KINDS, period_limits),
    "MaxDays": _most_days,
    "MinDays": _least_days,
    "MaxRooms": _most_rooms,
    "MinSeats": _least_seats,
    "AvoidRooms": _avoid_rooms,
}
