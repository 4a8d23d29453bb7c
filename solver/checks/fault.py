"""What a check reports."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

# With its index. A closure's is its room's, and an absence's is its instructor's.
Subject = tuple[Literal["closure", "absence", "instructor", "cohort", "course", "rule"], int]


class Check(StrEnum):
    TIMES = "times"
    ROOMS = "rooms"
    PINS = "pins"
    ORDER = "order"
    HOURS = "hours"
    DEMAND = "demand"
    DATA = "data"


@dataclass(frozen=True, slots=True)
class Fault:
    """Without `error` it is a warning: a timetable may exist, though not the one expected."""

    check: Check
    message: str
    remedy: str
    classes: tuple[int, ...]
    error: bool = True
    subjects: tuple[Subject, ...] = ()  # what the remedy speaks of, besides the classes
