"""A school's bell times, and the times that they offer to a lesson of some periods."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from solver.errors import InputError
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, SLOTS_PER_HOUR, clock_of

Bell = Sequence[int]  # the minutes after midnight at which a period starts and ends
MOST_BELLS = 20
MIDNIGHT = SLOTS_PER_DAY * SLOT_MINUTES
_TIME = r"([0-9]{1,2})[:.]([0-5][0-9])"
_BELL = re.compile(rf"{_TIME}\s*(?:[-\u2013\u2014\s]|to)\s*{_TIME}")


def read_bells(text: str) -> list[list[int]]:
    """From periods such as "8:00-8:45", between semicolons, commas or lines."""
    bells: list[list[int]] = []
    for item in filter(None, map(str.strip, re.split(r"[;,\n]", text))):
        if not (match := _BELL.fullmatch(item[:40])):
            raise InputError(f"“{item[:40]}” is not a period", "Write it like 8:00-8:45.")
        start, end = (60 * int(match[at]) + int(match[at + 1]) for at in (1, 3))
        if not start < end <= MIDNIGHT:
            raise InputError(f"{item} does not end after it starts", "Write 1 PM as 13:00.")
        if bells and start < bells[-1][1]:
            cause = f"{item} starts before the period before it ends"
            raise InputError(cause, "List the periods in order, and write 1 PM as 13:00.")
        if start % SLOT_MINUTES:
            raise InputError(f"{item} cannot be used", "Periods start in steps of five minutes.")
        bells.append([start, end])
    if len(bells) > MOST_BELLS:
        raise InputError(f"There are {len(bells)} periods", f"Give up to {MOST_BELLS}.")
    return bells


def bell_words(bell: Bell) -> str:
    return "-".join(map(clock_of, bell))


def slots_of(bell: Bell) -> tuple[int, int]:
    """The slot at which it starts, and the first after its end."""
    return bell[0] // SLOT_MINUTES, math.ceil(bell[1] / SLOT_MINUTES)


def school_settings(bells: Sequence[Bell], *, first: bool) -> dict[str, Any]:
    """The teaching hours follow the bells. The `first` ones replace a university's good days."""
    start, end = slots_of(bells[0])[0], slots_of(bells[-1])[1]
    start = min(start, SLOTS_PER_DAY - SLOTS_PER_HOUR)  # a teaching day lasts an hour or more
    hours = {"day_starts": start, "day_ends": max(end, start + SLOTS_PER_HOUR)}
    unwanted = ("student_lunch", "student_load", "instructor_lunch", "instructor_load")
    return {"bells": list(bells), **hours, **dict.fromkeys(unwanted if first else (), 0)}


def lesson_spans(
    bells: Sequence[Bell], long_break: int, periods: int
) -> Iterator[tuple[int, int, int]]:
    """Start, length and break. A lesson takes in the short break after it, and spans no other."""

    def runs_on(at: int) -> bool:
        return at + 1 < len(bells) and bells[at + 1][0] - bells[at][1] < long_break

    for first in range(len(bells) - periods + 1):
        last = first + periods - 1
        if all(map(runs_on, range(first, last))):
            start = slots_of(bells[first])[0]
            end = slots_of(bells[last + 1])[0] if runs_on(last) else slots_of(bells[last])[1]
            yield start, end - start, end * SLOT_MINUTES - bells[last][1]
