"""What an import means for a term's dates and hours, beyond its cells."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import Any

from solver.model.time import SLOTS_PER_DAY
from timetabling.snapshot.calendar import count_weeks, monday_of
from timetabling.snapshot.programme import grid_pattern_of, periods_in_hours
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.times import pattern_length

WISHES = ("compact", "lunch", "load")


def widened(term: Snapshot, given: Collection[str]) -> Snapshot:
    """The days and hours that are not `given` take in all the times of the patterns."""
    patterns = term.time_patterns
    days = (days for pattern in patterns for days in pattern.day_sets)
    starts = (start for pattern in patterns for start in pattern.starts)
    ends = (start + pattern_length(pattern) for pattern in patterns for start in pattern.starts)
    wide: dict[str, Any] = {
        "teaching_days": reduce(or_, days, term.teaching_days),
        "day_starts": min([term.day_starts, *starts]),
        "day_ends": min(SLOTS_PER_DAY, max([term.day_ends, *ends])),
    }
    return replace(term, **{name: value for name, value in wide.items() if name not in given})


def for_three_phases(term: Snapshot, given: Collection[str]) -> Snapshot:
    """That planning has aims of its own, so its versions are not to be scored by the usual ones."""
    wishes = (f"{who}_{wish}" for who in ("student", "instructor") for wish in WISHES)
    plain: dict[str, Any] = dict.fromkeys(wishes, 0)
    plain |= {"spread_subparts": False, "daytime_ends": term.day_ends}
    return replace(term, **{name: value for name, value in plain.items() if name not in given})


def notes_on_grid(before: Snapshot, after: Snapshot) -> Iterator[str]:
    grid = grid_pattern_of(after) if after.subject_courses else None
    if grid and (grid not in before.time_patterns or not before.subject_courses):
        days, starts = periods_in_hours(after, grid)
        if lost := len(grid.day_sets) * len(grid.starts) - len(days) * len(starts):
            yield (
                f"{lost} periods of the time grid lie outside the term's teaching hours, and are"
                " not used. Widen the hours under Settings."
            )


def notes_on_dates(before: Snapshot, after: Snapshot) -> Iterator[str]:
    if (before.starts_on, before.ends_on) == (after.starts_on, after.ends_on):
        return
    if later := (monday_of(after.starts_on) - monday_of(before.starts_on)).days // 7:
        weeks = "a week" if abs(later) == 1 else f"{abs(later)} weeks"
        yield (
            f"Week 1 is {weeks} {'later' if later > 0 else 'earlier'}. Saved versions move with"
            " it. So do date patterns, listed times, pins, absences and closures, except those"
            " that these files give as calendar dates."
        )
    old, new = (count_weeks(term.starts_on, term.ends_on) for term in (before, after))
    if old != new:
        yield (
            f"The term will have {new} weeks, not {old}. Saved versions, and date patterns that"
            " these files leave out, keep their week numbers. To have them counted afresh, change"
            " the dates under Settings instead."
        )
    yield "Holidays keep their dates. So does a published timetable, until you publish again."
