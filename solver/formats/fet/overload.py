"""Counting periods, to warn of a file that FET would search in vain."""

from collections import Counter, defaultdict

from solver.formats.fet.document import Document
from solver.formats.fet.grid import Cell
from solver.formats.fet.times import covered


def note_overfull_rooms(doc: Document) -> None:
    """A term can fit while its one week does not, as when labs take turns week by week."""
    needed: Counter[frozenset[int]] = Counter()
    cells: dict[frozenset[int], set[Cell]] = defaultdict(set)
    for lesson in doc.lessons:
        if lesson.ids and lesson.room_count:
            rooms = frozenset(r for r, _ in lesson.rooms)
            needed[rooms] += len(lesson.ids) * lesson.duration * lesson.room_count
            cells[rooms] |= covered(lesson)
    for rooms in needed:
        within = [other for other in needed if other <= rooms]
        usable = set[Cell]().union(*(cells[other] for other in within))
        if sum(needed[other] for other in within) > len(rooms) * len(usable):
            doc.lose(
                "Rooms with more classes than one week holds",
                "FET can find no complete timetable. Its best partial one can be read back.",
                *(doc.problem.rooms[r].name for r in sorted(rooms)),
            )
