"""How much each criterion counts, and how distance is judged."""

from dataclasses import dataclass, fields

from solver.errors import InputError

CRITERIA = ("time", "room", "distribution", "student", "instructor", "spread")


@dataclass(frozen=True, slots=True, kw_only=True)
class Weights:
    """One weight per criterion, and two factors on the student conflicts of one category."""

    time: float = 1
    room: float = 1
    distribution: float = 1
    student: float = 1
    instructor: float = 1  # walks between back-to-back classes
    spread: float = 1  # overlaps among classes that should be spread in time
    avoidable_conflict: float = 1  # another class or configuration could remove the conflict
    distance_conflict: float = 1  # the classes do not overlap, but the walk is too long

    def __post_init__(self) -> None:
        for item in fields(self):
            if not 0 <= getattr(self, item.name) < float("inf"):
                raise InputError(f"The weight of {item.name} is not valid", "Use 0 or more.")


@dataclass(frozen=True, slots=True, kw_only=True)
class Distances:
    """Walking speed, and the limits in metres on an instructor's back-to-back classes."""

    metres_per_minute: float = 1000 / 15
    discouraged_over: float = 0
    strongly_discouraged_over: float = 50
    prohibited_over: float = 200

    def __post_init__(self) -> None:
        if not self.metres_per_minute > 0:
            raise InputError("The walking speed is not valid", "Use a number above 0.")
