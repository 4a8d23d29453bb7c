"""Buildings and rooms, opened as the hidden timetable comes to need them."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from solver.model.time import SLOTS_PER_HOUR
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot
from timetabling.synthetic.agenda import When, fortnight_slots
from timetabling.synthetic.calendar import WEEKDAYS, at
from timetabling.synthetic.demand import Unit
from timetabling.synthetic.shapes import Shape
from timetabling.synthetic.vocabulary import TREES, numbered

GROUPS = {
    "hall": r.Item(0, "HALL", "Lecture halls"),
    "classroom": r.Item(1, "CLASS", "Classrooms"),
    "laboratory": r.Item(2, "LAB", "Laboratories"),
}
FEATURES = {  # with the share of rooms that have each
    r.Item(0, "PROJ", "Projector"): 0.8,
    r.Item(1, "BOARD", "Large blackboard"): 0.5,
    r.Item(2, "REC", "Lecture recording"): 0.3,
    r.Item(3, "PC", "Computers"): 0.3,
}
HALLS_PER_BUILDING = 14
# The campus can be crossed within a break, but for one outlying building. The walks that a
# file must list then grow with the number of rooms, and not with its square.
CAMPUS_RADIUS, OUTLYING_DISTANCE, OUTLYING_SITE = 320, 950, 2


class Pool(NamedTuple):
    """Rooms that can stand in for one another. Halls have no site: the whole school uses them."""

    school: int
    site: int | None
    space: str


@dataclass
class Space:
    id: int
    building: int
    capacity: int
    features: list[int]
    hours: float = 0
    busy: int = 0  # also when it is closed, or kept for one department


class Campus:
    def __init__(self, term: Snapshot, shape: Shape, units: list[Unit], random: Random) -> None:
        self.pools: dict[Pool, list[Space]] = defaultdict(list)
        self._term, self._shape, self._random = term, shape, random
        self._buildings: dict[tuple[int, int], int] = {}
        self._rooms_in: Counter[int] = Counter()
        self._users: dict[tuple[int, int | None], list[int]] = defaultdict(list)
        for unit in units:
            self._users[unit.school, unit.site].append(unit.id)
            self._users[unit.school, None].append(unit.id)
        term.room_groups, term.features = list(GROUPS.values()), list(FEATURES)

    def pool(self, unit: Unit, space: str, size: int) -> Pool:
        if size > self._shape.classroom_size:
            return Pool(unit.school, None, "hall")
        return Pool(unit.school, unit.site, space)

    def with_time_left(self, pool: Pool, size: int, when: When) -> list[Space]:
        """The rooms that are large enough and not yet full, smallest first."""
        most = self._shape.room_hours - _hours(when)
        found = (s for s in self.pools[pool] if s.capacity >= size and s.hours <= most)
        return sorted(found, key=lambda space: space.capacity)

    def book(self, space: Space, when: When) -> None:
        space.busy |= when.slots
        space.hours += _hours(when)

    def next_building(self, pool: Pool) -> int:
        """Where the pool's next room will be."""
        site = pool.site
        if site is None:
            site = -1 - len(self.pools[pool]) // HALLS_PER_BUILDING
        if (pool.school, site) not in self._buildings:
            outlying = (pool.school, site) == (0, OUTLYING_SITE)
            self._buildings[pool.school, site] = self._add_building(outlying)
        return self._buildings[pool.school, site]

    def open_room(self, pool: Pool, size: int, free_at: When) -> Space:
        term, random, building = self._term, self._random, self.next_building(pool)
        capacity = 2 * math.ceil(size * random.uniform(1, 1.15) / 2)
        features = [item.id for item, share in FEATURES.items() if random.random() < share]
        space = Space(len(term.rooms), building, capacity, features)
        self.pools[pool].append(space)
        floor, door = divmod(self._rooms_in[building], 6)
        self._rooms_in[building] += 1
        name = f"{term.buildings[building].code} {floor + 1}{door + 1:02d}"
        term.rooms.append(r.Room(space.id, name.replace(" ", "-"), name, capacity, building))
        term.room_features += (r.Link(space.id, feature) for feature in features)
        term.room_memberships.append(r.Link(space.id, GROUPS[pool.space].id))
        users = self._users[pool.school, pool.site]
        term.room_departments += (r.Link(space.id, unit) for unit in users)
        block = random.choice(WEEKDAYS), at(random.choice((8, 12, 16))), at(2)
        if random.random() < 0.3 and not fortnight_slots(*block) & free_at.slots:
            space.busy = fortnight_slots(*block)
            owner = random.choice(users) if random.random() < 0.5 else None
            reason = "Staff meetings" if owner is None else ""
            term.closures.append(r.RoomClosure(space.id, *block, None, owner, reason))
        return space

    def _add_building(self, outlying: bool) -> int:
        id_, angle = len(self._term.buildings), self._random.uniform(0, math.tau)
        radius = OUTLYING_DISTANCE if outlying else CAMPUS_RADIUS * math.sqrt(self._random.random())
        code = numbered(TREES[id_ % len(TREES)], id_ // len(TREES), "")
        x, y = round(radius * math.cos(angle)), round(radius * math.sin(angle))
        self._term.buildings.append(r.Building(id_, code, f"{code} Building", x, y))
        return id_


def _hours(when: When) -> float:
    return when.slots.bit_count() / 2 / SLOTS_PER_HOUR
