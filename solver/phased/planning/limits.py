"""The hard rules that can be judged from times alone, in two shapes.

Each follows from the problem's own rules, so what is impossible here is impossible there.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple

from solver.model import Problem, Rule, Time
from solver.model.time import bits
from solver.phased.planning.task import Task
from solver.rules import KINDS

MOST_POOLS = 8  # the sets of rooms that one class is counted in
APART = ("NotOverlap", "SameAttendees")
ON_ROOMS_ALONE = ("SameRoom", "DifferentRoom", "CanShareRoom")


class Measure(IntEnum):
    AT_ONCE = 0
    SLOTS_A_DAY = 1
    DAYS_A_WEEK = 2


class Limit(NamedTuple):
    classes: Sequence[int]
    most: int
    measure: Measure = Measure.AT_ONCE


Usage = list[list[tuple[int, int]]]  # for each time, the cells that it takes, and how much of each


def limits_and_links(task: Task) -> tuple[list[Limit], list[Rule]]:
    """Limits on sets of classes, and rules that hold for each pair of theirs."""
    problem, limits, links = task.problem, list(_room_pools(task.problem)), []
    for taught in problem.taught_by:
        pairs = list(combinations(taught, 2)) if problem.may_share_room else []
        if problem.may_share_room.isdisjoint(pairs):
            limits.append(Limit(taught, 1))
        else:
            links += [Rule("NotOverlap", p) for p in pairs if p not in problem.may_share_room]
    limits += [Limit(sorted(set(cohort.classes)), 1) for cohort in problem.cohorts]
    if task.cap is not None:
        limits += [Limit(course.classes, task.cap) for course in problem.courses]
    for rule in (rule for rule in problem.rules if rule.hard):
        if rule.kind in APART:
            limits.append(Limit(rule.classes, 1))
        elif rule.kind == "MaxDayLoad":
            limits.append(Limit(rule.classes, rule.parameters[0], Measure.SLOTS_A_DAY))
        elif rule.kind == "MaxDays":
            limits.append(Limit(rule.classes, rule.parameters[0], Measure.DAYS_A_WEEK))
        elif KINDS[rule.kind].pair and rule.kind not in ON_ROOMS_ALONE:
            links.append(rule)
    return [k for k in limits if k.measure or len(k.classes) > k.most], links


def _room_pools(problem: Problem) -> Iterator[Limit]:
    """Classes confined to a set of rooms cannot outnumber it."""
    sharing = {c for pair in problem.may_share_room for c in pair}
    users: dict[frozenset[int], list[int]] = defaultdict(list)
    for c, item in enumerate(problem.classes):
        if c in sharing:
            continue
        if item.pinned:
            pools = [frozenset([r]) for r in item.pinned.rooms]
        else:
            pools = [frozenset(r for r, _ in item.rooms)] if item.room_count else []
        for pool in pools:
            if pool and all(problem.rooms[r].exclusive for r in pool):
                users[pool].append(c)
    counted: Counter[frozenset[int]] = Counter()
    for pool in sorted(users, key=len):
        inside = [own for own in users if counted[own] < MOST_POOLS and own <= pool]
        classes = sorted({c for own in (pool, *inside) for c in users[own]})
        if len(classes) > len(pool):
            counted.update(inside)
            yield Limit(classes, len(pool))


def usage(times: Sequence[Time], measure: Measure) -> Usage:
    if measure is Measure.DAYS_A_WEEK:
        return [[(day, 1) for day in bits(time.days)] for time in times]
    on_date = defaultdict(list)
    for t, time in enumerate(times):
        for date in bits(time.meetings):
            on_date[date].append(t)
    cells = list(dict.fromkeys(map(tuple, on_date.values())))
    if measure is Measure.AT_ONCE:
        cells = list(dict.fromkeys(moment for day in cells for moment in _moments(times, day)))
    taken: Usage = [[] for _ in times]
    for cell, members in enumerate(cells):
        for t in members:
            taken[t].append((cell, times[t].length if measure is Measure.SLOTS_A_DAY else 1))
    return taken


def _moments(times: Sequence[Time], day: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The largest sets of a day's times that run at one instant."""
    starts = sorted({times[t].start for t in day})
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        running = tuple(t for t in day if times[t].start <= start < times[t].end)
        if following is None or any(times[t].end <= following for t in running):
            yield running
