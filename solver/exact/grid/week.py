"""A grid problem as the two stages see it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver.model import Placement, Problem, Rule, Timetable
from solver.search.domains import domains
from solver.search.grid.shape import Grid


@dataclass(frozen=True)
class Twins:
    """Lectures that can stand in for one another, and the cost of each period and room."""

    course: int
    periods: dict[int, float]
    rooms: dict[int, float]


@dataclass(frozen=True)
class Tier:
    """Some rooms, and what it adds to a lecture's cost to be left out of them (inf: it cannot)."""

    rooms: frozenset[int]
    steps: dict[int, float]  # by set of twins


class Week:
    def __init__(self, problem: Problem, grid: Grid):
        self.problem, self.grid, self.width = problem, grid, len(grid.starts)
        self.times = {period: time for time, period in grid.times.items()}
        self.twins: list[Twins] = []
        self.twins_of: list[int] = []
        known: dict[object, int] = {}
        for course, domain in zip(grid.course_of, domains(problem), strict=True):
            key = course, tuple(domain.times.items()), tuple(domain.spaces.items())
            if key not in known:
                known[key] = len(self.twins)
                periods = {grid.times[time]: cost for time, cost in domain.times.items()}
                rooms = {space[0]: cost for space, cost in domain.spaces.items()}
                self.twins.append(Twins(course, periods, rooms))
            self.twins_of.append(known[key])
        self.cliques_of: dict[int, list[int]] = defaultdict(list)
        for index, clique in enumerate(grid.cliques):
            for course in clique:
                self.cliques_of[course].append(index)
        self.day_rules = [
            (frozenset(grid.course_of[c] for c in classes), rules)
            for classes, rules in grid.day_rules.items()
        ]
        self.course_rules: dict[tuple[str, int], Rule] = {
            (rule.kind, grid.course_of[rule.classes[0]]): rule for rule in grid.course_rules
        }
        self.closed = {
            department: {
                (period, r)
                for r, room in enumerate(problem.rooms)
                for period, time in (self.times.items() if room.closures else ())
                if room.is_closed(time, department)
            }
            for department in {item.department for item in problem.classes}
        }
        self.closed_to_all = set.intersection(*self.closed.values())
        self.tiers = [*self._tiers_by_size(), *self._tiers_by_suitability()]

    def _tiers_by_size(self) -> list[Tier]:
        """A lecture left out of the larger rooms pays at least for the best of the others."""
        rooms, tiers = self.problem.rooms, []
        paid = [min(twins.rooms.values(), default=0) for twins in self.twins]
        for seats in sorted({room.capacity for room in rooms}, reverse=True):
            large = frozenset(r for r, room in enumerate(rooms) if room.capacity >= seats)
            tiers.append(Tier(large, {}))
        for index, twins in enumerate(self.twins):
            for tier in tiers:
                outside = (cost for r, cost in twins.rooms.items() if r not in tier.rooms)
                least = min(outside, default=math.inf)
                if least > paid[index] or least == math.inf:
                    tier.steps[index] = least - paid[index] if least < math.inf else least
                    paid[index] = least
        return tiers

    def _tiers_by_suitability(self) -> list[Tier]:
        allowed = [frozenset(twins.rooms) for twins in self.twins]
        return [
            Tier(rooms, {index: math.inf for index, own in enumerate(allowed) if own <= rooms})
            for rooms in dict.fromkeys(allowed)
            if len(rooms) < len(self.problem.rooms)
        ]

    def rooms_for(self, c: int, period: int) -> dict[int, float]:
        closed = self.closed[self.problem.classes[c].department]
        rooms = self.twins[self.twins_of[c]].rooms
        return {r: cost for r, cost in rooms.items() if (period, r) not in closed}

    def price(self, rule: Rule) -> float:
        return self.problem.weights.distribution * (rule.penalty or 0)

    def timetable(self, periods: Sequence[int], rooms: Sequence[int]) -> Timetable:
        cells = zip(periods, rooms, strict=True)
        placements = tuple(Placement(self.times[p], (r,)) for p, r in cells)
        return Timetable(placements, ((),) * len(self.problem.students))
