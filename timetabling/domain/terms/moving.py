"""A term's data under other dates and teaching hours, and what that costs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.model import Time
from solver.scoring.wording import join
from timetabling.snapshot import records as r
from timetabling.snapshot.redating import Redating
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.usual import TeachingWeek, usual_time_pattern


def still_meets(row: Any, dates: int) -> bool:
    return bool(Time(row.days, row.start, row.length, dates).meetings)


def redated(term: Snapshot, starts_on: date, ends_on: date) -> tuple[Snapshot, list[str]]:
    """The term under other dates, and sentences on what it loses. Holidays stay as they are."""
    to = Redating(term, starts_on, ends_on)

    def blocked(rows: Sequence[Any]) -> list[Any]:
        moved = (row._replace(dates=row.dates and to.of_absence(row.dates)) for row in rows)
        return [row for row in moved if row.dates != 0]

    pins = [row._replace(dates=to.of_meeting(row.dates)) for row in term.pins]
    kept = {row.id for row in pins if still_meets(row, row.dates)}
    listed = (row._replace(dates=to.of_pattern(row.dates)) for row in term.listed_times)
    after = replace(
        term,
        starts_on=starts_on,
        ends_on=ends_on,
        date_patterns=[
            row._replace(dates=to.of_pattern(row.dates, row.code)) for row in term.date_patterns
        ],
        listed_times=[row for row in listed if row.dates],
        pins=[row for row in pins if row.id in kept],
        pin_rooms=[link for link in term.pin_rooms if link.owner in kept],
        absences=blocked(term.absences),
        closures=blocked(term.closures),
    )
    return after, list(_losses(term, after))


def _losses(before: Snapshot, after: Snapshot) -> Iterator[str]:
    tables = {
        "absences": _("Instructors' absences on dates outside the term: %d."),
        "closures": _("Room closures on dates outside the term: %d."),
        "pins": _("Pins in weeks that the term does not have: %d."),
        "listed_times": _("Listed times in weeks that the term does not have: %d."),
    }
    for table, words in tables.items():
        if lost := len(getattr(before, table)) - len(getattr(after, table)):
            yield words % lost
    pairs = zip(before.date_patterns, after.date_patterns, strict=True)
    if emptied := [new.name or new.code for old, new in pairs if old.dates and not new.dates]:
        yield ngettext(
            "All the dates of the date pattern %s, which needs new ones.",
            "All the dates of the date patterns %s, which need new ones.",
            len(emptied),
        ) % join(emptied)


def refitted(term: Snapshot, week: TeachingWeek) -> list[r.TimePattern]:
    """The time patterns. Those that nobody has customised follow the new days and hours."""

    def refit(row: r.TimePattern) -> r.TimePattern:
        meetings = row.day_sets[0].bit_count() if row.day_sets else 1
        old, new = (usual_time_pattern(one, row.minutes, meetings) for one in (term, week))
        usual = (list(row.day_sets), list(row.starts)) == (old.day_sets, old.starts)
        fits = usual and new.day_sets and new.starts
        return row._replace(day_sets=new.day_sets, starts=new.starts) if fits else row

    return list(map(refit, term.time_patterns))
