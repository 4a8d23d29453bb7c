"""An answer to a problem."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.time import Time


class Placement(NamedTuple):
    """A time and the rooms' indexes, ascending. It need not be among the class's options."""

    time: Time
    rooms: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Timetable:
    """A placement (None: unplaced) for each class, and the classes given to each student.

    `enrollments` leaves out the classes that a student attends regardless (`Student.attends`).
    """

    placements: tuple[Placement | None, ...]
    enrollments: tuple[tuple[int, ...], ...] = ()

    @property
    def unplaced(self) -> list[int]:
        return [index for index, placement in enumerate(self.placements) if placement is None]
