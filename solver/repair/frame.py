"""The part of a term that may change, as a problem of its own."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from solver.model import Placement, Problem, Time, Timetable
from solver.repair.results import Move


class Frame(ABC):
    """`pieces` lists, for each class of the term, the classes of `problem` that stand for it.

    A unit of cost in `problem` is `share` of a unit in the term.
    """

    problem: Problem
    timetable: Timetable
    pieces: Sequence[Sequence[int]]
    owner: Sequence[int]  # the reverse of `pieces`
    lasting: bool
    share: float = 1

    @abstractmethod
    def move(self, c: int, place: Placement) -> Move:
        """What it means for the term that a class of `problem` goes there."""

    @abstractmethod
    def regular(self, move: Move) -> Placement | None:
        """The class's placement for the whole term, after the move."""


def on_dates(time: Time, dates: int) -> Time:
    return Time(time.days, time.start, time.length, time.dates & dates, time.break_minutes)


def only_on(place: Placement, dates: int) -> Placement:
    return Placement(on_dates(place.time, dates), place.rooms)


def from_date(since: int) -> int:
    """The mask of this date and all later ones."""
    return -1 << since
