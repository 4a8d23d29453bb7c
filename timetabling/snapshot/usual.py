"""What a new term starts with."""

import math
from itertools import combinations, pairwise
from typing import Any, Protocol

from solver.model import Weights
from solver.model.time import SLOT_MINUTES, SLOTS_PER_HOUR, bits, dates_of_weeks, mask_of
from timetabling.snapshot import records as r
from timetabling.snapshot.levels import Level

BREAK_MINUTES = 10
SHAPES = ((1, 50), (1, 80), (1, 110), (1, 170), (2, 50), (2, 80), (3, 50))  # meetings, minutes
USUAL_SETTINGS: dict[str, Any] = {
    "teaching_days": mask_of(range(5)),
    "day_starts": 8 * SLOTS_PER_HOUR,
    "day_ends": 18 * SLOTS_PER_HOUR,
    "daytime_ends": 18 * SLOTS_PER_HOUR,
    "spare_equipment": True,
    **{
        f"{who}_{wish}": Level.PREFERRED.value
        for who in ("student", "instructor")
        for wish in ("compact", "lunch", "load")
    },
    "weights": Weights(student=5),  # one student's clash is worse than a missed lunch
}


class TeachingWeek(Protocol):
    @property
    def teaching_days(self) -> int: ...
    @property
    def day_starts(self) -> int: ...
    @property
    def day_ends(self) -> int: ...


def usual_time_pattern(term: TeachingWeek, minutes: int, meetings: int = 1) -> r.TimePattern:
    """Meetings have a day between them if they can, and start where others end."""
    length = math.ceil((minutes + BREAK_MINUTES) / SLOT_MINUTES)
    step = SLOTS_PER_HOUR if length % SLOTS_PER_HOUR == 0 else length
    choices = list(combinations(bits(term.teaching_days), meetings))
    apart = [days for days in choices if all(2 <= b - a <= 3 for a, b in pairwise(days))]
    return r.TimePattern(
        0,
        f"{meetings}x{minutes}",
        f"{meetings} x {minutes}",
        minutes,
        BREAK_MINUTES,
        [mask_of(days) for days in apart or choices],
        list(range(term.day_starts, term.day_ends - length + 1, step)),
    )


def usual_time_patterns(term: TeachingWeek) -> list[r.TimePattern]:
    """Those that fit in the term's teaching week."""
    patterns = (usual_time_pattern(term, minutes, meetings) for meetings, minutes in SHAPES)
    return [one._replace(id=at) for at, one in enumerate(patterns) if one.day_sets and one.starts]


def usual_date_patterns(weeks: int) -> list[r.DatePattern]:
    half = (weeks + 1) // 2
    patterns = (
        ("ALL", "Every week", range(weeks)),
        ("ODD", "Odd weeks", range(0, weeks, 2)),
        ("EVEN", "Even weeks", range(1, weeks, 2)),
        ("FIRST", "First half", range(half)),
        ("SECOND", "Second half", range(half, weeks)),
    )
    return [
        r.DatePattern(at, code, name, dates_of_weeks(chosen))
        for at, (code, name, chosen) in enumerate(patterns)
    ]
