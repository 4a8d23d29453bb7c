"""What a study finds."""

from dataclasses import dataclass

from solver.model import Problem, Timetable
from solver.scoring import Breach, Score


def faults_of(score: Score) -> int:
    """A student without a seat in a full course is no fault of the rooms or the hours."""
    return sum(violation.breach is not Breach.SECTIONING for violation in score.broken)


@dataclass(frozen=True, slots=True)
class Size:
    """The rooms of one size: over the size before, and up to `seats`. Hours are a week's.

    `use` is the share of these rooms' teaching hours that is booked, and None without rooms.
    `overcapacity` is the hours of these and all larger rooms over the hours of the classes that
    need them, less 1: at 0 they are full. It is None where no class needs them.
    """

    seats: int
    rooms: int
    classes: int  # that need this size
    hours_needed: float
    hours_booked: float
    use: float | None
    overcapacity: float | None


@dataclass(frozen=True, slots=True)
class Unplaced:
    """`certain`: no timetable can place it. Otherwise the reasons describe this timetable."""

    klass: int
    reasons: tuple[str, ...]
    certain: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Point:
    """A timetable, and the derived problem that it solves. Classes keep their indexes.

    So do rooms, unless seats are minimized. On a grid, `periods` counts the week's periods; on
    any other problem, the five-minute slots of the teaching day. `proven` means that what the
    question minimizes cannot be lower: seats or periods alone, or on a curve the quality (the
    seats, against periods) within this point's bound.
    """

    problem: Problem
    timetable: Timetable
    score: Score
    seats: int
    rooms: int
    periods: int
    ends_at: int  # minutes after midnight
    profile: tuple[Size, ...]
    utilization: float  # seat hours needed over seat hours offered
    proven: bool = False
    given_up: tuple[int, ...] = ()  # rooms, in the order in which they went
    unplaced: tuple[Unplaced, ...] = ()

    @property
    def total(self) -> float:
        return self.score.total

    @property
    def faults(self) -> int:
        return faults_of(self.score)

    @property
    def unseated(self) -> int:
        """Students who lack a seat in a course that they ask for."""
        return len({v.subject for v in self.score.broken if v.breach is Breach.SECTIONING})


@dataclass(frozen=True, slots=True)
class Kept:
    """A room that cannot go as well. Unless `proven`, the search only found no way."""

    room: int
    reason: str
    classes: tuple[int, ...]
    proven: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Study:
    """`front` is empty if no timetable was found; `obstacles` then says why.

    For `Minimize`, it begins with the fewest seats or periods, which `fewest_proven` speaks of.
    No timetable has fewer than `bound`, and `greedy` is the (size, rooms) of the greedy bound.
    For a `Scenario`, it holds the changed term, if anything changes, and then a point for each
    room given up. `baseline` is the unchanged term, searched with the same effort.
    """

    front: tuple[Point, ...] = ()
    baseline: Point | None = None
    kept: tuple[Kept, ...] = ()
    bound: int | None = None
    greedy: tuple[tuple[int, int], ...] = ()
    fewest_proven: bool = False
    impossible: bool = False  # proven
    obstacles: tuple[str, ...] = ()
    on_grid: bool = False
    stage: str = ""  # what the study is doing, in words
    seconds: float = 0
