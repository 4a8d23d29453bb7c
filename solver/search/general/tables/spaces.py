"""Every set of rooms that a class may take, and how any two stand to each other."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from solver.model import Problem
from solver.model.problem import TOLERANCE
from solver.native.ragged import flatten
from solver.scoring.people import LONG_WALK_PENALTY, WALK_PENALTY
from solver.search.general.state import NEVER, State

LONGEST_WALK = NEVER - 1  # minutes; gaps stop counting there, so such a walk fits in none

Space = tuple[int, ...]


class Spaces:
    """No room, then each room alone, then the sets of several."""

    def __init__(self, problem: Problem, used: Iterable[Space]):
        self.problem = problem
        singles = [(r,) for r in range(len(problem.rooms))]
        self.all: list[Space] = list(dict.fromkeys([(), *singles, *used]))
        self.index = {space: index for index, space in enumerate(self.all)}

    def fill(self, s: State) -> None:
        rooms, limits = self.problem.rooms, self.problem.distances
        metres = self._metres()
        minutes = np.ceil(metres / limits.metres_per_minute - TOLERANCE)
        for (a, b), listed in self.problem.travel.items():
            minutes[a, b] = minutes[b, a] = listed
        s.travel = self._worst_of_rooms(np.clip(minutes, 0, LONGEST_WALK))
        s.longest_walk = s.travel.max()
        walk = np.zeros(metres.shape, np.uint8)
        walk[metres - TOLERANCE > limits.discouraged_over] = WALK_PENALTY
        walk[metres - TOLERANCE > limits.strongly_discouraged_over] = LONG_WALK_PENALTY
        walk[metres - TOLERANCE > limits.prohibited_over] = NEVER
        s.walk = self._worst_of_rooms(walk)

        containing = defaultdict(list)
        for index, space in enumerate(self.all):
            for r in space:
                containing[r].append(index)
        same = np.eye(len(self.all), dtype=np.uint8)
        for index, space in enumerate(self.all):
            for other in containing[space[0]] if space else ():
                if set(space) <= set(self.all[other]):
                    same[index, other] = same[other, index] = 1
        s.same_room = same
        rivals = [{o for r in x if rooms[r].exclusive for o in containing[r]} for x in self.all]
        s.rival_start, s.rival = flatten([sorted(others) for others in rivals])
        s.space_room_start, s.space_room = flatten(self.all)
        s.space_capacity = [min((rooms[r].capacity for r in x), default=0) for x in self.all]
        buildings = {name: k for k, name in enumerate(sorted({room.building for room in rooms}))}
        s.space_building = [buildings[rooms[x[0]].building] if x else -1 for x in self.all]

    def _metres(self) -> np.ndarray:
        locations = [room.location or (np.nan, np.nan) for room in self.problem.rooms]
        x, y = np.array(locations, float).reshape(-1, 2).T
        return np.nan_to_num(np.hypot(x[:, None] - x, y[:, None] - y))

    def _worst_of_rooms(self, by_room: np.ndarray) -> np.ndarray:
        rooms = len(by_room)
        table = np.zeros((len(self.all),) * 2, np.uint8)
        table[1 : rooms + 1, 1 : rooms + 1] = by_room
        sets = [(k, [r + 1 for r in x]) for k, x in enumerate(self.all) if k > rooms]
        for index, members in sets:
            table[index] = table[members].max(axis=0)
        for index, members in sets:
            table[:, index] = table[:, members].max(axis=1)
        return table
