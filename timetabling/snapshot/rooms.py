"""A class's room options, from its size and the preferences that reach it.

Sets of rooms are bit masks over their indexes in the problem.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, chain
from operator import or_
from typing import NamedTuple

from solver.model import RoomOption
from solver.model.problem import TOLERANCE
from solver.model.time import bits, mask_of
from timetabling.snapshot import records as r
from timetabling.snapshot.inheritance import Owners
from timetabling.snapshot.levels import Level, strongest
from timetabling.snapshot.term import Snapshot, grouped, positions

Target = tuple[str, int | None]
KINDS = ("room", "building", "feature", "group")
RARE = 1 / 3  # of the rooms


class Condition(NamedTuple):
    """Something asked of a class's rooms, and the rooms that meet it.

    `kind` is "size", "department", "listed", or the kind of the preferences' `targets`.
    """

    kind: str
    rooms: int
    targets: Sequence[int | None] = ()
    level: int = Level.REQUIRED


def _target(p: r.RoomPreference) -> Target:
    ids = (p.room_id, p.building_id, p.feature_id, p.group_id)
    return next(pair for pair in zip(KINDS, ids, strict=True) if pair[1] is not None)


def _levels(preferences: Iterable[r.RoomPreference]) -> dict[Target, int]:
    by_target = grouped(preferences, _target)
    return {key: strongest(p.level for p in rows) or 0 for key, rows in by_target.items()}


def _alternatives(levels: dict[Target, int]) -> set[str]:
    """The kinds of which any one required target will do. Features are all needed."""
    return {kind for (kind, _), level in levels.items() if level == Level.REQUIRED} - {"feature"}


def _overridden(inherited: dict[Target, int], own: dict[Target, int]) -> dict[Target, int]:
    replaced = _alternatives(own)
    kept = {t: v for t, v in inherited.items() if v != Level.REQUIRED or t[0] not in replaced}
    return kept | own


class RoomOptions:
    def __init__(self, term: Snapshot) -> None:
        self._index = positions(term.rooms)
        self._owners = Owners(term.room_preferences)
        self._listed = grouped(term.listed_rooms, lambda row: row.klass_id)
        self._rooms: dict[Target, int] = defaultdict(int)
        memberships: dict[str, Iterable[tuple[int, int | None]]] = {
            "room": ((room.id, room.id) for room in term.rooms),
            "building": ((room.id, room.building_id) for room in term.rooms),
            "feature": term.room_features,
            "group": term.room_memberships,
            "department": term.room_departments,
        }
        for kind, pairs in memberships.items():
            for room, target in pairs:
                self._rooms[kind, target] |= 1 << self._index[room]
        self._all = (1 << len(term.rooms)) - 1
        self._open_to_all = self._all
        for link in term.room_departments:
            self._open_to_all &= ~(1 << self._index[link.owner])
        by_size = sorted((room.capacity, index) for index, room in enumerate(term.rooms))
        self._sizes = [size for size, _ in by_size]
        self._smallest = list(accumulate((1 << index for _, index in by_size), or_, initial=0))
        required = {_target(p) for p in term.room_preferences if p.level == Level.REQUIRED}
        self._special = {
            target: self._rooms[target]
            for target in (required if term.spare_equipment else ())
            if target[0] == "feature" and self._rooms[target].bit_count() <= RARE * len(term.rooms)
        }

    def of(
        self, item: r.Class, instructors: Sequence[int], department: int | None, ratio: float
    ) -> tuple[RoomOption, ...]:
        allowed = self._all
        for condition in self.conditions(item, instructors, department, ratio):
            allowed &= condition.rooms
        candidates: list[tuple[int, float]]
        if item.only_listed_rooms:
            listed = ((self._index[row.room_id], row.penalty) for row in self._listed[item.id])
            candidates = [(room, penalty) for room, penalty in listed if allowed >> room & 1]
        else:
            candidates = [(room, 0) for room in bits(allowed)]
        levels = self._levels_of(item, instructors)
        soft = [(self._rooms[t], int(v)) for t, v in levels.items() if abs(v) < Level.PROHIBITED]
        unasked = (rooms for target, rooms in self._special.items() if target not in levels)
        spared = reduce(or_, unasked, 0)
        if allowed & ~spared:  # a class with no other room has nothing to avoid
            soft.append((spared, int(Level.DISCOURAGED)))
        return tuple(
            RoomOption(room, penalty + sum(level for rooms, level in soft if rooms >> room & 1))
            for room, penalty in candidates
        )

    def conditions(
        self, item: r.Class, instructors: Sequence[int], department: int | None, ratio: float
    ) -> Iterator[Condition]:
        """The class may use the rooms that meet them all."""
        if item.only_listed_rooms:
            listed = (self._index[row.room_id] for row in self._listed[item.id])
            yield Condition("listed", mask_of(listed))
        else:
            size = item.limit if item.min_limit is None else item.min_limit
            too_small = bisect_left(self._sizes, math.ceil(size * ratio - TOLERANCE))
            yield Condition("size", self._all & ~self._smallest[too_small])
            yield Condition("department", self._open_to_all | self._rooms["department", department])
        any_of = defaultdict(list)
        for (kind, pk), level in self._levels_of(item, instructors).items():
            if level == Level.PROHIBITED:
                yield Condition(kind, self._all & ~self._rooms[kind, pk], [pk], level)
            elif level == Level.REQUIRED and kind == "feature":
                yield Condition(kind, self._rooms[kind, pk], [pk])
            elif level == Level.REQUIRED:
                any_of[kind].append(pk)
        for kind, ids in any_of.items():
            yield Condition(kind, reduce(or_, (self._rooms[kind, pk] for pk in ids)), ids)

    def behind(
        self, condition: Condition, item: r.Class, instructors: Sequence[int]
    ) -> list[r.RoomPreference]:
        """The preferences that set a condition."""

        def matching(preferences: Iterable[r.RoomPreference]) -> list[r.RoomPreference]:
            named = {(condition.kind, pk) for pk in condition.targets}
            return [p for p in preferences if p.level == condition.level and _target(p) in named]

        inherited = chain.from_iterable(self._owners.inherited(item, instructors))
        return matching(self._owners.own(item)) or matching(inherited)

    def _levels_of(self, item: r.Class, instructors: Sequence[int]) -> dict[Target, int]:
        inherited = chain.from_iterable(self._owners.inherited(item, instructors))
        return _overridden(_levels(inherited), _levels(self._owners.own(item)))
