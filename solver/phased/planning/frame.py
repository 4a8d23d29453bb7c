"""A task in numbers, which the search and the exact model both start from."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from solver.model import Placement, Rule, Timetable
from solver.phased.planning.cost import adjoin
from solver.phased.planning.limits import Limit, Measure, limits_and_links, usage
from solver.phased.planning.options import (
    MOST_WAYS,
    Way,
    allowed_times,
    most_seats,
    ways_to_take,
)
from solver.phased.planning.results import Sections
from solver.phased.planning.task import Need, Task
from solver.rules import KINDS

NONE = -1


class Layout(NamedTuple):
    """Each class's time and each demand's way, as indexes, or NONE."""

    time: list[int]
    way: list[int]


class Demand(NamedTuple):
    group: int
    need: Need
    ways: list[int]


class Frame:
    def __init__(self, task: Task):
        self.task, problem = task, task.problem
        allowed = allowed_times(problem)
        self.times = list(dict.fromkeys(time for own in allowed for time in own))
        self.number = {time: t for t, time in enumerate(self.times)}
        self.penalties = [{self.number[time]: p for time, p in own.items()} for own in allowed]
        self.seats = [most_seats(problem, c) for c in range(len(problem.classes))]
        self.limits, self.links = limits_and_links(task)
        self.usage = [usage(self.times, measure) for measure in Measure]
        self.way_number: dict[Way, int] = {}
        self.lists_every_way = True
        known: dict[Need, list[int]] = {}
        self.demands = []
        for g, group in enumerate(task.groups):
            for need in group.needs:
                if need not in known:
                    known[need] = self._ways(need)
                self.demands.append(Demand(g, need, known[need]))
        self.ways = list(self.way_number)

    def _ways(self, need: Need) -> list[int]:
        usable = {c for c in self.task.problem.courses[need.course].classes if self.penalties[c]}
        if need.classes is not None:
            usable &= need.classes
        ways = ways_to_take(self.task.problem, need.course, usable)
        self.lists_every_way &= len(ways) < MOST_WAYS
        return [self.way_number.setdefault(way, len(self.way_number)) for way in ways]

    def moves(self, c: int) -> bool:
        return len(self.penalties[c]) > 1

    @cached_property
    def overlapping(self) -> list[list[int]]:
        return [[u for u, b in enumerate(self.times) if a.overlaps(b)] for a in self.times]

    @cached_property
    def adjoining(self) -> list[list[int]]:
        times, starts = self.times, self.task.starts
        return [[u for u, b in enumerate(times) if adjoin(a, b, starts)] for a in times]

    def taken_already(self, limit: Limit) -> Counter[int]:
        """By the classes that cannot move. What those break among themselves is left aside."""
        taken: Counter[int] = Counter()
        for t in (t for c in limit.classes if not self.moves(c) for t in self.penalties[c]):
            taken.update(dict(self.usage[limit.measure][t]))
        return taken

    def linked_pairs(self, rule: Rule) -> Iterator[tuple[int, int]]:
        timed = [c for c in rule.classes if self.penalties[c]]
        return ((a, b) for a, b in combinations(timed, 2) if self.moves(a) or self.moves(b))

    def keeps(self, rule: Rule, t: int, u: int) -> bool:
        holds = KINDS[rule.kind].pair
        assert holds
        here, there = Placement(self.times[t]), Placement(self.times[u])
        return holds(self.task.problem, here, there, *rule.parameters)

    def timetable(self, layout: Layout) -> Timetable:
        """Only pinned classes have rooms."""
        return Timetable(
            tuple(
                None if t == NONE else item.pinned or Placement(self.times[t])
                for item, t in zip(self.task.problem.classes, layout.time, strict=True)
            )
        )

    def sections(self, layout: Layout) -> Sections:
        taken: list[list[int]] = [[] for _ in self.task.groups]
        for demand, way in zip(self.demands, layout.way, strict=True):
            if way != NONE:
                taken[demand.group] += self.ways[way]
        return tuple(tuple(sorted(classes)) for classes in taken)

    def layout(self, timetable: Timetable, sections: Sections) -> Layout:
        """As much of an earlier plan as is still allowed. Classes may have been added since."""
        times = [NONE] * len(self.penalties)
        for c, placement in zip(range(len(times)), timetable.placements, strict=False):
            if placement and self.number.get(placement.time) in self.penalties[c]:
                times[c] = self.number[placement.time]
        ways, course_of = [], self.task.problem.course_of
        for g, need, allowed in self.demands:
            classes = sections[g] if g < len(sections) else ()
            way = tuple(c for c in classes if course_of.get(c) == need.course)
            number = self.way_number.get(way, NONE)
            ways.append(number if number in allowed else NONE)
        return Layout(times, ways)
