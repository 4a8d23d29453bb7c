"""A timetable with its room profile, and how well the rooms are used."""

from collections import Counter
from collections.abc import Collection
from functools import partial

from solver.capacity.effort import Found
from solver.capacity.hours import cover_of, finish, least_slots, slots, weekly_hours
from solver.capacity.profiles import room_size
from solver.capacity.results import Point, Size
from solver.model import Time


def point_of(
    found: Found,
    periods: int,
    times: Collection[Time],
    step: int = 25,
    gone: Collection[int] = (),
    proven: bool = False,
) -> Point:
    """`times` are the teaching hours. Rooms that are `gone`, or held online, do not count."""
    problem, open_slots = found.problem, cover_of(times).bit_count()
    rooms = {
        r: room.capacity for r, room in enumerate(problem.rooms) if room.exclusive and r not in gone
    }

    size_of = partial(room_size, step=step)
    classes, needed, booked, seat_slots = Counter[int](), Counter[int](), Counter[int](), 0
    for c, (item, here) in enumerate(zip(problem.classes, found.timetable.placements, strict=True)):
        taken = sum(r in rooms for r in here.rooms) if here else item.room_count
        length, need = slots(here.time) if here else least_slots(item), problem.space_needed(c)
        if taken:
            classes[size_of(need)] += 1
            needed[size_of(need)] += taken * length
            seat_slots += taken * length * need
        for r in rooms.keys() & set(here.rooms if here else ()):
            booked[size_of(rooms[r])] += length
    count = Counter(map(size_of, rooms.values()))

    def row(size: int) -> Size:
        offered = open_slots * sum(n for other, n in count.items() if other >= size)
        wanted = sum(n for other, n in needed.items() if other >= size)
        own = open_slots * count[size]
        return Size(
            size,
            count[size],
            classes[size],
            weekly_hours(problem, needed[size]),
            weekly_hours(problem, booked[size]),
            round(booked[size] / own, 4) if own else None,
            round(offered / wanted - 1, 4) if wanted else None,
        )

    seats = sum(rooms.values())
    return Point(
        problem=problem,
        timetable=found.timetable,
        score=found.score,
        seats=seats,
        rooms=len(rooms),
        periods=periods,
        ends_at=max(map(finish, times), default=0),
        profile=tuple(map(row, sorted({*count, *classes}))),
        utilization=round(seat_slots / max(1, seats * open_slots), 4),
        proven=proven,
    )
