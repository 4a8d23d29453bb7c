"""What a problem is made of. Parts refer to one another by index into the problem's tuples.

`key` identifies a part in files and databases; `name` is what people read.
"""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.time import Time
from solver.model.timetable import Placement


@dataclass(frozen=True, slots=True)
class Named:
    key: str
    name: str


class Closure(NamedTuple):
    """A time at which a room is closed: to everyone, or to all but one department."""

    time: Time
    open_to: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Room(Named):
    capacity: int
    building: str = ""
    location: tuple[float, float] | None = None  # metres; None exempts the room from distance
    closures: tuple[Closure, ...] = ()
    exclusive: bool = True  # False: holds any number of classes at once

    def is_closed(self, time: Time, department: str) -> bool:
        return any(c.open_to != department and c.time.overlaps(time) for c in self.closures)


@dataclass(frozen=True, slots=True, kw_only=True)
class Instructor(Named):
    unavailable: tuple[Time, ...] = ()
    ignores_distance: bool = False


class TimeOption(NamedTuple):
    time: Time
    penalty: float = 0


class RoomOption(NamedTuple):
    room: int
    penalty: float = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Class(Named):
    """Something that needs a time and `room_count` rooms.

    With a `min_limit`, the class holds as many students as its rooms allow (seats divided by
    `room_ratio`), from that many up to `limit`. A `committed` class belongs to another
    department: it is pinned, and only what it does to the other classes is scored.
    """

    times: tuple[TimeOption, ...]
    rooms: tuple[RoomOption, ...] = ()
    room_count: int = 1
    limit: int = 0
    min_limit: int | None = None
    room_ratio: float = 1
    instructors: tuple[int, ...] = ()
    parent: int | None = None
    department: str = ""
    pinned: Placement | None = None
    committed: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Subpart(Named):
    """Alternative classes, of which a student takes one."""

    classes: tuple[int, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Config(Named):
    """One way to take a course: a class of each subpart."""

    subparts: tuple[Subpart, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Course(Named):
    configs: tuple[Config, ...]

    @property
    def classes(self) -> list[int]:
        return [c for config in self.configs for part in config.subparts for c in part.classes]


class Request(NamedTuple):
    """A student's demand for a course.

    `weight` is the number of seats taken. A conflict between two requests costs the mean of
    their weights times the lower `importance`.
    """

    course: int
    weight: float = 1
    importance: float = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Student(Named):
    requests: tuple[Request, ...] = ()
    attends: tuple[int, ...] = ()  # classes attended regardless, outside the requested courses
    prohibited: frozenset[int] = frozenset()  # classes that must not be given to this student


@dataclass(frozen=True, slots=True, kw_only=True)
class Cohort(Named):
    """A group that attends all of these classes, so no two may overlap or be too far apart.

    An `optional` group draws its pupils from others. A cohort that `joins` two earlier ones stands
    for the pupils whom they share, and has the classes of both.
    """

    classes: tuple[int, ...]
    optional: bool = False
    joins: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Rule:
    """A rule of a kind in `solver.rules.KINDS`. Without a penalty it is hard."""

    kind: str
    classes: tuple[int, ...]
    parameters: tuple[int, ...] = ()
    penalty: float | None = None
    key: str = ""

    @property
    def hard(self) -> bool:
        return self.penalty is None
