"""Rooms, their closures, and the rooms that each activity may use."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.formats.fet.document import Document, Field, activities, counted, levels
from solver.formats.fet.lessons import Lesson
from solver.model import Class, Problem

LARGEST_ROOM = 30_000  # FET's limit, and what it gives a virtual room


def size_of(problem: Problem, item: Class, lesson: Lesson) -> int:
    """FET bars a room that is too small, but every room that a class lists is allowed."""
    return min(item.limit, LARGEST_ROOM, *(problem.rooms[r].capacity for r, _ in lesson.rooms))


def add_rooms(doc: Document) -> None:
    problem, departments = doc.problem, defaultdict(set)
    for item, lesson in zip(problem.classes, doc.lessons, strict=True):
        if lesson.ids and size_of(problem, item, lesson) < item.limit:
            what = "Rooms with fewer seats than the class has students"
            doc.lose(what, "The class counts as no larger than its smallest room.", item.name)
        if lesson.room_count:
            _choices(doc, lesson, item.name)
            for r, _ in lesson.rooms:
                departments[r].add(item.department)
    for r, room in enumerate(problem.rooms):
        closed = [c for c in room.closures if departments[r] != {c.open_to}]
        if cells := doc.grid.touched(closure.time for closure in closed):
            fields = [("Room", doc.rooms[r]), *doc.cells("Not_Available_Time", cells)]
            doc.constrain("RoomNotAvailableTimes", fields)
        if any(closure.open_to in departments[r] for closure in closed):
            doc.lose("Room sharing", "A department's own times are closed to all.", room.name)


def _choices(doc: Document, lesson: Lesson, name: str) -> None:
    rooms = tuple(r for r, _ in lesson.rooms)
    if lesson.room_count > 1:
        if (key := (rooms, lesson.room_count)) not in doc.virtual_rooms:
            doc.virtual_rooms[key] = doc.room_names.new(f"{lesson.room_count} rooms for {name}")
        for id_ in lesson.ids:
            prefer(doc, id_, [doc.virtual_rooms[key]])
        if len({penalty for _, penalty in lesson.rooms}) > 1:
            doc.lose("Preferred rooms of a class that needs several", "They are left out.", name)
        if len(lesson.ids) > 1 and len(rooms) > lesson.room_count:
            what = "The same several rooms on each day"
            doc.lose(what, "FET chooses them day by day, and the first day's are read back.", name)
        return
    for id_ in lesson.ids:
        prefer(doc, id_, [doc.rooms[r] for r in rooms])
    for level, excess in levels(penalty for _, penalty in lesson.rooms):
        better = [doc.rooms[r] for r, penalty in lesson.rooms if penalty < level]
        prefer(doc, lesson.ids[0], better, excess * doc.problem.weights.room)
    if len(lesson.ids) > 1 and len(rooms) > 1:
        fields = [*activities(lesson.ids), ("Max_Number_of_Different_Rooms", 1)]
        doc.constrain("ActivitiesOccupyMaxDifferentRooms", fields)


def prefer(doc: Document, id_: int, names: Sequence[str], cost: float | None = None) -> None:
    if len(names) == 1:
        fields = [("Activity_Id", id_), ("Room", names[0]), ("Permanently_Locked", True)]
        doc.constrain("ActivityPreferredRoom", fields, cost)
    else:
        rooms = counted("Number_of_Preferred_Rooms", "Preferred_Room", names)
        doc.constrain("ActivityPreferredRooms", [("Activity_Id", id_), *rooms], cost)


def room_list(doc: Document) -> Iterator[Field]:
    for name, room in zip(doc.rooms, doc.problem.rooms, strict=True):
        seats = min(max(1, room.capacity), LARGEST_ROOM)
        where = [("Name", name), ("Building", " ".join(room.building.split()))]
        yield "Room", [*where, ("Capacity", seats), ("Virtual", False)]
    for (rooms, count), name in doc.virtual_rooms.items():
        choice = counted("Number_of_Real_Rooms", "Real_Room", [doc.rooms[r] for r in rooms])
        sets = counted("Number_of_Sets_of_Real_Rooms", "Set_of_Real_Rooms", [choice] * count)
        own = [("Name", name), ("Building", ""), ("Capacity", LARGEST_ROOM), ("Virtual", True)]
        yield "Room", [*own, *sets]
