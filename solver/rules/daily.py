"""Rules on the classes that meet on one date, given in order of start."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from solver.model import Placement, Problem
from solver.rules.kind import Kind

Day = Sequence[Placement]


@dataclass
class _Block:
    start: int
    end: int
    chained: bool = False  # classes that start together count as one long class


def _blocks(day: Day, gap: int) -> list[_Block]:
    blocks: list[_Block] = []
    for time, _ in day:
        if blocks and time.start - blocks[-1].end <= gap:
            last = blocks[-1]
            last.end = max(last.end, time.end)
            last.chained = last.chained or time.start > last.start
        else:
            blocks.append(_Block(time.start, time.end))
    return blocks


def _load(_problem: Problem, day: Day, most: int) -> int:
    return max(0, sum(p.time.length for p in day) - most)


def _breaks(_problem: Problem, day: Day, most: int, gap: int) -> int:
    return max(0, len(_blocks(day, gap)) - 1 - most)


def _long_blocks(_problem: Problem, day: Day, most: int, gap: int) -> int:
    return sum(block.chained and block.end - block.start > most for block in _blocks(day, gap))


def _no_lunch(_problem: Problem, day: Day, length: int, opens: int, closes: int) -> int:
    free_from, disturbed = opens, False
    for time, _ in day:
        if time.start < closes and time.end > opens:
            if time.start - free_from >= length:
                return 0
            free_from, disturbed = max(free_from, time.end), True
    return int(disturbed and length > max(0, closes - free_from))


def _isolated(_problem: Problem, day: Day) -> int:
    return sum(all(a.time.gap(b.time) != 0 for b in day) for a in day)


def _idle(_problem: Problem, day: Day, period: int) -> int:
    return sum((b.start - a.end) // max(1, period) for a, b in pairwise(_blocks(day, 0)))


def _out_of_range(_problem: Problem, day: Day, least: int, most: int) -> int:
    return max(0, least - len(day), len(day) - most)


def _building_changes(problem: Problem, day: Day) -> int:
    def building(placement: Placement) -> str:
        return problem.rooms[placement.rooms[0]].building

    pairs = combinations([p for p in day if p.rooms], 2)
    return sum(a.time.gap(b.time) == 0 and building(a) != building(b) for a, b in pairs)


def _unpaired(_problem: Problem, day: Day) -> int:
    if len(day) < 2:
        return 0
    return sum(not any(a.time.gap(b.time) == 0 and a.rooms == b.rooms for b in day) for a in day)


# A rule that a lone class breaks is soft only: as a hard one, it would let no class be first.
DAILY_KINDS = {
    "MaxDayLoad": Kind(
        sentence="take at most {} a day",
        units=("slots",),
        daily=_load,
        rounds_down=True,
    ),
    "MaxBreaks": Kind(
        sentence="leave at most {} break(s) longer than {} a day",
        units=("count", "slots"),
        daily=_breaks,
        rounds_down=True,
    ),
    "MaxBlock": Kind(
        sentence="run for at most {} without a break longer than {}",
        units=("slots", "slots"),
        daily=_long_blocks,
        rounds_down=True,
    ),
    "LunchBreak": Kind(
        sentence="leave {} free between {} and {}",
        units=("slots", "clock", "clock"),
        daily=_no_lunch,
    ),
    "NoIsolated": Kind(
        sentence="each have a neighbour straight before or after",
        daily=_isolated,
        only="soft",
    ),
    "NoIdle": Kind(
        sentence="leave no idle period of {} between them", units=("slots",), daily=_idle
    ),
    "DailyRange": Kind(
        sentence="number from {} to {} on any day that has one",
        units=("count", "count"),
        daily=_out_of_range,
        only="soft",
    ),
    "StayInBuilding": Kind(
        sentence="stay in one building when back to back", daily=_building_changes
    ),
    "DoubleLessons": Kind(
        sentence="be back to back in one room when on the same day",
        daily=_unpaired,
        only="soft",
    ),
}
