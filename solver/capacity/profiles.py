"""Room planning: the term in new rooms, which differ in nothing but size."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from solver.capacity.hours import cover, least_slots
from solver.model import Class, Placement, Problem, Room, RoomOption, TimeOption, Timetable
from solver.model.problem import SHARING_KINDS, TOLERANCE

# For each size, smallest first: how many rooms are at least that large.
Counts = tuple[int, ...]

IN_ONE_ROOM = ("SameRoom", "MeetTogether", "BackToBackInRoom", "NotBackToBackInRoom", "MaxRooms")
ON_ROOMS = (*IN_ONE_ROOM, "DifferentRoom", "CanShareRoom", "DoubleLessons", "StayInBuilding")
IN_ANY_ROOMS = {"BackToBackInRoom": "BackToBack", "NotBackToBackInRoom": "NotBackToBack"}


def room_size(seats: int, step: int) -> int:
    """As in section 8.2.2, a class without students takes a room that counts no seats."""
    return step * math.ceil(seats / step)


class Profiles:
    """Rooms are numbered from the largest, so a small change of profile moves few classes."""

    def __init__(self, problem: Problem, step: int):
        self.bare = _without_rooms(problem)
        needs = {
            c: math.ceil(item.limit * item.room_ratio - TOLERANCE)
            for c, item in enumerate(self.bare.classes)
            if item.room_count
        }
        for rule in self.bare.rules:
            if rule.kind == "MeetTogether":
                together = sum(map(self.bare.space_needed, rule.classes))
                needs |= {c: max(needs[c], together) for c in rule.classes if c in needs}
        self.size_of = {c: room_size(need, step) for c, need in needs.items()}
        self.sizes = sorted(set(self.size_of.values()))
        self.widths = [b - a for a, b in zip([0, *self.sizes], self.sizes, strict=False)]
        sharing = {c for pair in self.bare.may_share_room for c in pair}
        self.counted = {c: size for c, size in self.size_of.items() if c not in sharing}
        classes = self.bare.classes
        loads = {c: classes[c].room_count * least_slots(classes[c]) for c in self.counted}
        self.loads = [sum(n for c, n in loads.items() if self.counted[c] >= s) for s in self.sizes]

    def seats(self, counts: Counts) -> int:
        return sum(width * count for width, count in zip(self.widths, counts, strict=True))

    def rooms(self, counts: Counts) -> list[int]:
        return [self.sizes[sum(n > r for n in counts) - 1] for r in range(max(counts, default=0))]

    def counts(self, rooms: list[int]) -> Counts:
        return tuple(sum(seats >= size for seats in rooms) for size in self.sizes)

    def greedy(self, open_slots: int) -> Counts:
        """The greedy bound: every room is full at all hours, with the largest classes first."""
        return tuple(math.ceil(load / max(1, open_slots)) for load in self.loads)

    def changed(self, counts: Counts, by: int, least: Counts) -> Iterator[Counts]:
        """One room a size larger (`by` 1) or smaller (-1), or a smallest room more or fewer."""
        first = self.sizes.count(0)
        for k in range(first, len(counts)):
            moved = range(k + 1) if k == first else (k,)
            new = tuple(count + by * (n in moved) for n, count in enumerate(counts))
            if new[k] >= max(1, least[k]) and list(new) == sorted(new, reverse=True):
                yield new

    def slack(self, counts: Counts) -> list[float]:
        """Orders profiles as their overcapacities do, by the tightest size first."""
        return sorted(n / max(1, load) for n, load in zip(counts, self.loads, strict=True))

    def problem(self, counts: Counts) -> Problem:
        seats = self.rooms(counts)
        names = (f"{size}-{seats[: r + 1].count(size)}" for r, size in enumerate(seats))
        rooms = (
            Room(f"R{n}", f"R{n}", capacity=size) for n, size in zip(names, seats, strict=True)
        )

        @cache
        def options(need: int) -> tuple[RoomOption, ...]:
            return tuple(RoomOption(r) for r, size in enumerate(seats) if size >= need)

        classes = (
            replace(item, rooms=options(self.size_of[c])) if item.room_count else item
            for c, item in enumerate(self.bare.classes)
        )
        return replace(self.bare, rooms=tuple(rooms), classes=tuple(classes))

    def roomless(self) -> Problem:
        """Whatever holds with rooms holds here, and costs no more."""
        classes = tuple(replace(item, room_count=0) for item in self.bare.classes)
        needless = ("DifferentRoom", "StayInBuilding", "MaxRooms")
        rules = tuple(rule for rule in self.bare.rules if rule.kind not in needless)
        return replace(self.bare, classes=classes, rules=rules)

    def house(self, timetable: Timetable) -> tuple[Counts, Timetable]:
        """Rooms for these times: largest class first, and a new room only when none is free."""
        placements = [here and Placement(here.time) for here in timetable.placements]
        rooms, busy = list[int](), list[int]()
        for group in self._roommates():
            times = {c: here.time for c in group if (here := placements[c])}
            mask = 0
            for time in times.values():
                mask |= cover(time)
            count = max(self.bare.classes[c].room_count for c in group)
            free = [r for r in reversed(range(len(rooms))) if not busy[r] & mask][:count]
            while len(free) < count:
                free.append(len(rooms))
                rooms.append(max(self.size_of[c] for c in group))
                busy.append(0)
            for r in free:
                busy[r] |= mask
            for c, time in times.items():
                placements[c] = Placement(
                    time, tuple(sorted(free)[: self.bare.classes[c].room_count])
                )
        return self.counts(rooms), replace(timetable, placements=tuple(placements))

    def _roommates(self) -> list[frozenset[int]]:
        groups = {c: frozenset([c]) for c in self.size_of}
        for rule in self.bare.rules:
            one_room = rule.kind != "MaxRooms" or rule.parameters[0] == 1
            if rule.hard and rule.kind in IN_ONE_ROOM and one_room:
                merged = frozenset(m for c in rule.classes for m in groups.get(c, ()))
                groups |= dict.fromkeys(merged, merged)
        distinct = dict.fromkeys(groups.values())
        return sorted(distinct, key=lambda group: -max(self.size_of[c] for c in group))


def _housed_elsewhere(problem: Problem) -> set[int]:
    """Other departments' classes, those held online, and any that meet together with them."""
    found = {
        c
        for c, item in enumerate(problem.classes)
        if item.committed
        or (item.rooms and not any(problem.rooms[r].exclusive for r, _ in item.rooms))
    }
    groups = [rule.classes for rule in problem.rules if rule.kind == "MeetTogether"]
    groups += [pair for pair, overlaps in _taught_at_once(problem) if all(overlaps)]
    while more := {c for group in groups if found.intersection(group) for c in group} - found:
        found |= more
    return found


def _taught_at_once(problem: Problem) -> Iterator[tuple[tuple[int, int], list[bool]]]:
    """Pairs that one instructor can teach at once, in one room, and which times do overlap."""
    for a, b in sorted(problem.may_share_room):
        one, other = (held_to_its_time(problem.classes[c]) for c in (a, b))
        if set(one.instructors).isdisjoint(other.instructors):
            continue
        if any(overlaps := [x.time.overlaps(y.time) for x in one.times for y in other.times]):
            yield (a, b), overlaps


def parted_pairs(problem: Problem) -> list[tuple[int, int]]:
    """Pairs that could be taught at once as the term is, and no longer once one has a new room."""
    elsewhere = _housed_elsewhere(problem)
    return [pair for pair, _ in _taught_at_once(problem) if len(elsewhere.intersection(pair)) == 1]


def _without_rooms(problem: Problem) -> Problem:
    elsewhere = _housed_elsewhere(problem)

    def freed(c: int, item: Class) -> Class:
        if item.committed and item.pinned:
            return replace(item, rooms=(), room_count=0, pinned=Placement(item.pinned.time))
        count = 0 if c in elsewhere else item.room_count
        return held_to_its_time(replace(item, rooms=(), room_count=count, min_limit=None))

    classes = tuple(freed(c, item) for c, item in enumerate(problem.classes))
    rules = []
    for rule in problem.rules:
        housed = tuple(c for c in rule.classes if classes[c].room_count)
        if rule.kind in IN_ANY_ROOMS and housed != rule.classes:  # its times still bind them all
            rules.append(replace(rule, kind=IN_ANY_ROOMS[rule.kind]))
            rules.append(replace(rule, kind="SameRoom", classes=housed, key=""))
        elif rule.kind in ON_ROOMS:
            rules.append(replace(rule, classes=housed))
        elif rule.kind != "AvoidRooms":
            rules.append(rule)
        roomless = tuple(c for c in rule.classes if not classes[c].room_count)
        if rule.kind in SHARING_KINDS and len(roomless) > 1:  # they may share an instructor too
            rules.append(replace(rule, classes=roomless, key=""))
    kept = tuple(rule for rule in rules if rule.classes)
    return replace(problem, rooms=(), travel={}, classes=classes, rules=kept)


def held_to_its_time(item: Class) -> Class:
    """A pinned class keeps its time, and may take any of its rooms."""
    if not item.pinned:
        return item
    time = item.pinned.time
    option = next((o for o in item.times if o.time == time), TimeOption(time))
    return replace(item, pinned=None, times=(option,))
