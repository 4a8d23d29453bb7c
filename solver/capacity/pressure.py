"""How hard a room would be to lose, from the hours of the classes that are kept to few rooms."""

import math
from collections import defaultdict
from typing import NamedTuple

from solver.capacity.hours import cover_of, least_slots, times_of, weekly_hours
from solver.capacity.results import Kept
from solver.model import Problem
from solver.model.time import bits, mask_of
from solver.scoring.wording import class_names, room_names


class _Demand(NamedTuple):
    classes: list[int]
    slots: int
    hours: int  # the slots in which any of them could meet, as a mask


class Pressure:
    """Sets of rooms are bit masks."""

    def __init__(self, problem: Problem):
        self.problem = problem
        sharing = {c for pair in problem.may_share_room for c in pair}
        online = mask_of(r for r, room in enumerate(problem.rooms) if not room.exclusive)
        self.options = [
            mask_of(c.pinned.rooms if c.committed and c.pinned else (r for r, _ in c.rooms))
            for c in problem.classes
        ]
        self.users, groups = defaultdict(list), defaultdict(list)
        for c, (item, rooms) in enumerate(zip(problem.classes, self.options, strict=True)):
            if item.room_count and rooms.bit_count() >= item.room_count and times_of(item):
                for r in bits(rooms):
                    self.users[r].append(c)
                if not (item.committed or c in sharing or rooms & online):
                    groups[rooms].append(c)
        self.demands = {rooms: self._demand(classes) for rooms, classes in groups.items()}
        self._sets: dict[int, _Demand] = {}
        for rooms in groups:
            inside = [d for own, d in self.demands.items() if not own & ~rooms]
            hours = 0
            for demand in inside:
                hours |= demand.hours
            classes = [c for demand in inside for c in demand.classes]
            self._sets[rooms] = _Demand(classes, sum(d.slots for d in inside), hours)
        self._open = {rooms: demand.hours.bit_count() for rooms, demand in self._sets.items()}

    def _demand(self, classes: list[int]) -> _Demand:
        items = [self.problem.classes[c] for c in classes]
        slots = sum(item.room_count * least_slots(item) for item in items)
        return _Demand(classes, slots, cover_of({t for item in items for t in times_of(item)}))

    def worst(self, room: int, gone: int) -> tuple[float, int]:
        """How full the fullest set of rooms with this one would be without it, and that set."""
        left = ~(gone | 1 << room)

        def fullness(rooms: int) -> float:
            offered, needed = (
                (rooms & left).bit_count() * self._open[rooms],
                self._sets[rooms].slots,
            )
            return needed / offered if offered else math.inf if needed else 0

        return max(((fullness(s), s) for s in self._sets if s >> room & 1), default=(0, 0))

    def why_needed(self, room: int, gone: int) -> Kept | None:
        """A proof that the room cannot go with those that are gone."""
        problem, left = self.problem, ~(gone | 1 << room)
        stranded = tuple(
            c
            for c in self.users[room]
            if (self.options[c] & left).bit_count() < problem.classes[c].room_count
        )
        if stranded:
            return Kept(
                room, f"No other room is left for {class_names(problem, stranded)}", stranded, True
            )
        fullness, rooms = self.worst(room, gone)
        if fullness <= 1:
            return None
        demand, others = self._sets[rooms], list(bits(rooms & left))
        offered = weekly_hours(problem, len(others) * self._open[rooms])
        reason = (
            f"{len(demand.classes)} classes need {weekly_hours(problem, demand.slots):g} hours a "
            f"week, and only {offered:g} would be left to them in {room_names(problem, others)}"
        )
        return Kept(room, reason, tuple(sorted(demand.classes)), True)
