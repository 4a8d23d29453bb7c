"""What a conversion found, and what it had to ease."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from solver.school.difficulty import LEVELS


@dataclass(frozen=True, slots=True)
class Easing:
    """`proven`: without some easing of this sort, the school has no feasible timetable."""

    kind: Literal["lessons", "room"]
    course: str
    message: str
    proven: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Conversion:
    """`feasible` says that a timetable of the school was found while converting."""

    difficulty: float
    level: int
    lessons: int
    student_groups: int
    room_groups: int
    easings: tuple[Easing, ...]
    feasible: bool

    def summary(self) -> dict[str, Any]:
        easings = [asdict(easing) for easing in self.easings]
        return asdict(self) | {"level_name": LEVELS[self.level], "easings": easings}

    def sentences(self) -> list[str]:
        unknown = "No feasible timetable of the school was found while converting."
        return [
            f"Difficulty {self.difficulty:.3f}: level {self.level} of 5, {LEVELS[self.level]}.",
            f"Lessons: {self.lessons}. Student groups: {self.student_groups}. "
            f"Room groups: {self.room_groups}.",
            *([f"Eased: {easing.message}" for easing in self.easings] or ["Nothing was eased."]),
            *([] if self.feasible else [unknown]),
        ]
