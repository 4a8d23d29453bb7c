"""Hard rules on the classes of one date, and the runs of classes that sequences also use."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from solver.exact.choices import Choices
from solver.exact.logic import Limit, Lit, Logic, negated, never
from solver.exact.moments import dates
from solver.exact.resources import back_to_back
from solver.model import Rule, Time

Day = Sequence[tuple[Time, Lit]]


def _days(choices: Choices, rule: Rule) -> Iterator[Day]:
    literals = defaultdict(list)
    for c in choices.present(rule.classes):
        for time, literal in choices.times[c].items():
            literals[time].append(literal)
    for day in dates(literals):
        yield [(time, literal) for time in day for literal in literals[time]]


def block_starts(logic: Logic, day: Day, gap: int) -> dict[int, Lit]:
    """For each start, whether a run of classes begins there, after a break longer than `gap`."""

    def begins(start: int) -> Lit:
        here = logic.any_of(v for time, v in day if time.start == start)
        joined = logic.any_of(v for time, v in day if time.start < start <= time.end + gap)
        return logic.all_of((here, negated(joined)))

    return {start: begins(start) for start in sorted({time.start for time, _ in day})}


def day_load(choices: Choices, rule: Rule) -> Iterator[Limit]:
    for day in _days(choices, rule):
        yield Limit([v for _, v in day], rule.parameters[0], [time.length for time, _ in day])


def breaks(choices: Choices, rule: Rule) -> Iterable[Limit]:
    return _breaks(choices, rule, *rule.parameters)


def no_idle(choices: Choices, rule: Rule) -> Iterable[Limit]:
    return _breaks(choices, rule, 0, max(1, rule.parameters[0]) - 1)


def _breaks(choices: Choices, rule: Rule, most: int, gap: int) -> Iterator[Limit]:
    if all(c in choices.times for c in rule.classes):  # an absent class could fill a break
        for day in _days(choices, rule):
            yield Limit(list(block_starts(choices, day, gap).values()), most + 1)


def long_blocks(choices: Choices, rule: Rule) -> Iterator[Limit]:
    """No two starts are in one run if a class at either ends too long after the first."""
    most, gap = rule.parameters
    for day in _days(choices, rule):
        begins = block_starts(choices, day, gap)
        at = {start: [(t, v) for t, v in day if t.start == start] for start in begins}
        used = {start: choices.any_of(v for _, v in at[start]) for start in begins}
        reach = max(most, *(time.length for time, _ in day)) + gap
        for first, last in combinations(begins, 2):
            if last - first <= reach:
                late = (v for time, v in (*at[first], *at[last]) if time.end - first > most)
                unbroken = (negated(v) for start, v in begins.items() if first < start <= last)
                yield never(used[first], used[last], choices.any_of(late), *unbroken)


def lunch_break(choices: Choices, rule: Rule) -> Iterator[Limit]:
    return (never(no_lunch(choices, day, *rule.parameters)) for day in _days(choices, rule))


def no_lunch(logic: Logic, day: Day, length: int, opens: int, closes: int) -> Lit:
    """If a break fits at all, one begins as the window opens or as a class ends."""
    within = [(time, v) for time, v in day if time.start < closes and time.end > opens]
    taken = (
        logic.any_of(v for time, v in within if time.start - length < begin < time.end)
        for begin in sorted({opens, *(time.end for time, _ in within)})
        if begin + length <= closes
    )
    return length > 0 and logic.all_of((logic.any_of(v for _, v in within), *taken))


def one_building(choices: Choices, rule: Rule) -> Iterator[Limit]:
    housed = [c for c in choices.present(rule.classes) if choices.rooms[c]]
    for a, b in combinations(housed, 2):
        moves = changes_building(choices, a, b)
        yield from (never(*case, moves) for case in choices.cases(a, b, back_to_back))


def changes_building(choices: Choices, a: int, b: int) -> Lit:
    others = _buildings(choices, b)
    return choices.any_of(
        choices.all_of((there, negated(others.get(name, False))))
        for name, there in _buildings(choices, a).items()
    )


def _buildings(choices: Choices, c: int) -> dict[str, Lit]:
    """A class in several rooms is in the building of the first."""
    rooms, first = choices.rooms[c], defaultdict(list)
    for r, there in rooms.items():
        earlier = choices.room_count[c] > 1 and choices.any_of(rooms[s] for s in rooms if s < r)
        first[choices.problem.rooms[r].building].append(choices.all_of((there, negated(earlier))))
    return {name: choices.any_of(literals) for name, literals in first.items()}
