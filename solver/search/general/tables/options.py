"""Each class's time options and room choices."""

from collections import defaultdict
from itertools import chain

import numpy as np

from solver.model import Problem, Timetable
from solver.native.ragged import flatten, starts, starts_of
from solver.search.domains import domains
from solver.search.general.state import State
from solver.search.general.tables.spaces import Space, Spaces
from solver.search.general.tables.times import Times


def fill_options(s: State, problem: Problem, start: Timetable | None) -> tuple[Times, Spaces]:
    everything = domains(problem, start)
    times = Times(chain.from_iterable(domain.times for domain in everything))
    spaces = Spaces(problem, chain.from_iterable(domain.spaces for domain in everything))
    times.fill(s)
    spaces.fill(s)
    closures = _Closures(problem, times)
    capacity = s.space_capacity.tolist()
    options: list[list[tuple[int, float]]] = []
    choices: list[list[tuple[float, int, int, int, int]]] = []
    floors = []
    for c, (item, domain) in enumerate(zip(problem.classes, everything, strict=True)):
        if not domain.times or not domain.spaces:
            options.append([])
            choices.append([])
            floors.append(0.0)
            continue
        best_time, best_space = min(domain.times.values()), min(domain.spaces.values())
        floors.append(best_time + best_space)
        options.append(sorted((times.index[t], x - best_time) for t, x in domain.times.items()))
        choices.append(
            sorted(
                (
                    cost - best_space,
                    capacity[spaces.index[space]],
                    spaces.index[space],
                    closures.row(space, item.department),
                    problem.seats(c, space),
                )
                for space, cost in domain.spaces.items()
            )
        )
    s.classes, s.floor = len(options), floors
    s.option_start, s.choice_start = starts_of(options), starts_of(choices)
    s.option_time, s.option_cost = _columns(options, 2)
    s.choice_cost, _, s.choice_space, s.choice_closed, s.choice_seats = _columns(choices, 5)
    s.closed = np.array(closures.rows)
    s.occupant_start = starts(np.bincount(s.choice_space, minlength=len(spaces.all)))
    s.pinned = [item.pinned is not None for item in problem.classes]
    s.committed = [*(item.committed for item in problem.classes), False]
    s.movable = np.flatnonzero((np.diff(s.option_start) > 0) & (s.pinned == 0))
    s.movable_count = len(s.movable)
    _fill_sharing(s, problem)
    return times, spaces


def _columns(rows: list[list], width: int) -> np.ndarray:
    values = np.fromiter(chain.from_iterable(chain.from_iterable(rows)), float)
    return values.reshape(-1, width).T


def _fill_sharing(s: State, problem: Problem) -> None:
    sharers = defaultdict(list)
    for a, b in sorted(problem.may_share_room):
        sharers[a].append(b)
        sharers[b].append(a)
    s.sharer_start, s.sharer = flatten([sharers[c] for c in range(s.classes)])
    s.space_needed = [problem.space_needed(c) for c in range(s.classes)]


class _Closures:
    """For a space and a department, a row that says at which times it is closed."""

    def __init__(self, problem: Problem, times: Times):
        self.rooms, self.times = problem.rooms, times
        self.rows = [np.zeros(len(times.all), bool)]
        self.known: dict[tuple[Space, str], int] = {}
        self.by_closures: dict[frozenset, int] = {frozenset(): 0}

    def row(self, space: Space, department: str) -> int:
        if (space, department) not in self.known:
            closures = (closure for r in space for closure in self.rooms[r].closures)
            closed = frozenset(c.time for c in closures if c.open_to != department)
            if closed not in self.by_closures:
                self.by_closures[closed] = len(self.rows)
                self.rows.append(np.any([self.times.overlapping(t) for t in closed], axis=0))
            self.known[space, department] = self.by_closures[closed]
        return self.known[space, department]
