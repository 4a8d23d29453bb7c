"""Preferences, absences, closures and shares, seen alike: as marked blocks of the week."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver.model import Time
from timetabling.domain.editing.scope import term_of
from timetabling.domain.wishes.owners import Owner, field_of
from timetabling.domain.wishes.words import date_words, day_words, span_words
from timetabling.models import (
    Absence,
    Department,
    Instructor,
    Room,
    RoomClosure,
    Term,
    TimePattern,
    TimePreference,
)
from timetabling.models.preferences import LEVELS
from timetabling.snapshot.levels import Level

UNAVAILABLE, RESERVED = "unavailable", "reserved"
LEVEL_MARKS = {Level(level).name.lower(): label for level, label in LEVELS}
MARKS = LEVEL_MARKS | {UNAVAILABLE: gettext_lazy("unavailable"), RESERVED: gettext_lazy("reserved")}

Row = TimePreference | Absence | RoomClosure


@dataclass(frozen=True, kw_only=True)
class Block:
    mark: str
    days: int
    start: int
    end: int
    dates: int | None = None
    reason: str = ""
    department: Department | None = None
    time_pattern: TimePattern | None = None

    @property
    def label(self) -> str:
        return _("only for %s") % self.department if self.department else str(MARKS[self.mark])

    @property
    def meetings(self) -> int:
        """Those of its dates that fall on its days."""
        return Time(self.days, 0, 0, self.dates or 0).meetings

    def when(self, term: Term) -> str:
        days = day_words(self.days) if self.dates is None else date_words(term, self.meetings)
        note = self.time_pattern or self.reason
        return f"{days} {span_words(self.start, self.end)}" + (f" ({note})" if note else "")


def marks_for(owner: Owner) -> list[str]:
    if isinstance(owner, Room):
        return [UNAVAILABLE, RESERVED]
    return [*LEVEL_MARKS, *([UNAVAILABLE] if isinstance(owner, Instructor) else [])]


def rows_of(owner: Owner) -> list[Row]:
    if isinstance(owner, Room):
        return list(owner.closures.select_related("open_to").order_by("pk"))
    rows: list[Row] = list(owner.time_preferences.select_related("time_pattern").order_by("pk"))
    return [*rows, *owner.absences.order_by("pk")] if isinstance(owner, Instructor) else rows


def block_of(row: Row) -> Block:
    days, start, end = row.days, row.start, row.start + row.length
    if isinstance(row, TimePreference):
        mark = Level(row.level).name.lower()
        return Block(mark=mark, days=days, start=start, end=end, time_pattern=row.time_pattern)
    department = row.open_to if isinstance(row, RoomClosure) else None
    return Block(
        mark=RESERVED if department else UNAVAILABLE,
        days=days,
        start=start,
        end=end,
        dates=row.dates,
        reason=row.reason,
        department=department,
    )


def blocks_of(owner: Owner) -> list[Block]:
    return [block_of(row) for row in rows_of(owner)]


def row_of(owner: Owner, block: Block) -> Row:
    """An unsaved row."""
    shared = {"days": block.days, "start": block.start, "length": block.end - block.start}
    fields = shared | {field_of(owner): owner}
    if block.mark in LEVEL_MARKS:
        level = Level[block.mark.upper()].value
        return TimePreference(
            term=term_of(owner), level=level, time_pattern=block.time_pattern, **fields
        )
    if isinstance(owner, Room):
        return RoomClosure(
            dates=block.dates, reason=block.reason, open_to=block.department, **fields
        )
    return Absence(dates=block.dates, reason=block.reason, **fields)
