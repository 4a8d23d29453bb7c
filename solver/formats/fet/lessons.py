"""A class as FET's activities, one for each day that it meets."""

import zlib
from collections import Counter, defaultdict
from dataclasses import dataclass

from solver.errors import InputError
from solver.formats.fet.grid import Cell, Grid, grid_of, times_of
from solver.model import Problem, RoomOption, Time, TimeOption
from solver.model.time import bits

IDS = 10**7


@dataclass(frozen=True)
class Lesson:
    ids: tuple[int, ...]  # none if the class has no possible time or room
    offsets: tuple[int, ...]  # each activity's day, counted from the first's
    duration: int
    times: dict[Cell, TimeOption]  # by the first activity's start
    rooms: tuple[RoomOption, ...]
    room_count: int  # that FET is to choose
    unlimited: tuple[int, ...]  # rooms that hold any number at once, which FET is not told of
    narrowed: bool  # some times have other days or another duration, and are left out


def lessons_of(problem: Problem) -> tuple[Grid, list[Lesson]]:
    if (grid := grid_of(problem)) is None:
        raise InputError("No class has a possible time", "Add classes, and give them times.")
    avoided: dict[int, set[int]] = defaultdict(set)
    for rule in problem.rules:
        if rule.kind == "AvoidRooms" and rule.hard:
            for c in rule.classes:
                avoided[c].update(rule.parameters)
    ids = _Ids()
    order = sorted(range(len(problem.classes)), key=lambda c: problem.classes[c].key)
    lessons = {c: _lesson(problem, grid, c, avoided[c], ids) for c in order}
    return grid, [lessons[c] for c in range(len(order))]


class _Ids:
    """From the class's key, so that an answer still fits after other classes are added."""

    def __init__(self) -> None:
        self.taken: set[int] = set()

    def new(self, key: str, meeting: int) -> int:
        number = zlib.crc32(f"{key} {meeting}".encode()) % IDS + 1
        while number in self.taken:
            number += 1
        self.taken.add(number)
        return number


def _lesson(problem: Problem, grid: Grid, c: int, avoided: set[int], ids: _Ids) -> Lesson:
    item = problem.classes[c]
    if item.pinned:
        rooms, count = tuple(map(RoomOption, item.pinned.rooms)), len(item.pinned.rooms)
    else:
        rooms, count = tuple(o for o in item.rooms if o.room not in avoided), item.room_count
    options = _open_times(problem, c)
    if not options or len(rooms) < count:
        return Lesson((), (), 0, {}, (), 0, (), False)
    shapes = [grid.shape(time) for time, _ in options]
    shape = Counter(shapes).most_common(1)[0][0]
    times: dict[Cell, TimeOption] = {}
    for option, own in sorted(zip(options, shapes, strict=True), key=lambda o: o[0].penalty):
        if own == shape:
            times.setdefault(grid.first_cell(option.time), option)
    by_cost = sorted(rooms, key=lambda o: (bool(problem.rooms[o.room].closures), o.penalty))
    unlimited = tuple(r for r, _ in by_cost if not problem.rooms[r].exclusive)[:count]
    offsets = tuple(bits(shape[0]))
    return Lesson(
        ids=tuple(ids.new(item.key, meeting) for meeting in range(len(offsets))),
        offsets=offsets,
        duration=shape[1],
        times=dict(sorted(times.items())),
        rooms=tuple(o for o in rooms if problem.rooms[o.room].exclusive),
        room_count=count - len(unlimited),
        unlimited=unlimited,
        narrowed=len(times) < len(options),
    )


def _open_times(problem: Problem, c: int) -> list[TimeOption]:
    item = problem.classes[c]
    if item.pinned:
        return list(map(TimeOption, times_of(item)))
    away: list[Time] = [t for i in item.instructors for t in problem.instructors[i].unavailable]
    return [o for o in item.times if o.time.days and not any(map(o.time.overlaps, away))]
