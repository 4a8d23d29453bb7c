"""What a repair returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Placement, Problem, Timetable


class Move(NamedTuple):
    """One change. Its times hold only the dates concerned; `before` is None for a new class.

    A `lasting` move changes the class's regular placement. Any other moves one of its weekly
    meetings on certain dates.
    """

    klass: int
    before: Placement | None
    after: Placement
    lasting: bool = True


@dataclass(frozen=True, slots=True, kw_only=True)
class Point:
    """A repaired timetable.

    `timetable` has each class's regular placement. Where a class does not meet like that on every
    date, `parts` has all its real meetings, as placements that share none.
    `fewest_proven`: no repair has fewer changes. `cost_proven`: none is cheaper without more.
    """

    moves: tuple[Move, ...]
    total: float
    timetable: Timetable
    parts: Mapping[int, tuple[Placement, ...]]
    fewest_proven: bool
    cost_proven: bool

    @property
    def changes(self) -> int:
        return len(self.moves)


class Obstacle(NamedTuple):
    message: str
    classes: tuple[int, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Repair:
    """`front` runs from the fewest changes to the lowest cost. `before` is the cost as it was.

    `problem` is the given one with the added classes. If `front` is empty, `obstacles` says what
    is in the way, and `impossible` whether it is proven that no repair exists. With or without a
    repair, `obstacles` names the committed classes that are hit, which only their owners can move.
    """

    problem: Problem
    before: float
    front: tuple[Point, ...]
    seconds: float
    obstacles: tuple[Obstacle, ...] = ()
    impossible: bool = False
