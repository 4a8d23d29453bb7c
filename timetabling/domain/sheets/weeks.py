"""Arranging classes in the days of a week."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from solver.model.time import SLOT_MINUTES, clock, clock_of
from timetabling.models import Entry, Finding, Report, Sheet, Subject

WORKING_DAYS = range(5)
USUAL_HOURS = (8, 16)


@dataclass
class Meeting:
    """A class on one day of the week. It takes lane `lane` of the `lanes` that are side by side."""

    entry: Entry
    dates: int
    lane: int = 0
    lanes: int = 1
    findings: list[Finding] = field(default_factory=list)
    # On a published timetable:
    notes: list[str] = field(default_factory=list)
    clashes: list[Entry] = field(default_factory=list)
    parallel: bool = False  # one of several sections, of which a student attends one
    state: str = ""  # of today's: see `students.today.STATES`

    @property
    def starts(self) -> int:
        return self.entry.start * SLOT_MINUTES

    @property
    def ends(self) -> int:
        return (self.entry.start + self.entry.length) * SLOT_MINUTES

    @property
    def broken(self) -> list[Finding]:
        return [f for f in self.findings if f.kind == Finding.Kind.BROKEN]

    @property
    def conflicts(self) -> list[Finding]:
        return [f for f in self.findings if f.kind == Finding.Kind.CONFLICT]


@dataclass
class Day:
    weekday: int
    date: date
    meetings: list[Meeting]
    holiday: bool
    occasion: str = ""  # the holiday's name

    @property
    def lanes(self) -> int:
        return max((meeting.lanes for meeting in self.meetings), default=1)


@dataclass
class Week:
    days: list[Day]
    hours: range

    @property
    def meetings(self) -> list[Meeting]:
        return [meeting for day in self.days for meeting in day.meetings]

    @property
    def shortest(self) -> int:
        """The minutes that the shortest meeting takes."""
        return min((meeting.ends - meeting.starts for meeting in self.meetings), default=60)


def arrange(sheet: Sheet, entries: Iterable[Entry], number: int | None = None) -> Week:
    """Lay out week `number` (from 1) or, without one, all the weeks on top of each other."""
    weeks = range(sheet.weeks) if number is None else [number - 1]
    sittings = (one for entry in entries if entry.placed for one in entry.sittings)
    placed = sorted(sittings, key=lambda e: (e.start, -e.length, e.pk))
    times = [entry.time for entry in placed]
    mondays = sum(1 << 7 * week for week in weeks)
    days = []
    for weekday in range(7):
        meetings = [
            Meeting(entry, dates)
            for entry, time in zip(placed, times, strict=True)
            if (dates := time.meetings & mondays << weekday)
        ]
        if meetings or weekday in WORKING_DAYS:
            share_lanes(meetings)
            holiday = not meetings and not sheet.teaching_dates & mondays << weekday
            days.append(Day(weekday, sheet.date_of(7 * weeks[0] + weekday), meetings, holiday))
    first = min([USUAL_HOURS[0], *(time.start * SLOT_MINUTES // 60 for time in times)])
    last = max([USUAL_HOURS[1], *(-(-time.end * SLOT_MINUTES // 60) for time in times)])
    return Week(days, range(first, last))


def share_lanes(meetings: Sequence[Meeting]) -> None:
    """Give each meeting the first free lane of its run of overlapping meetings."""
    run: list[Meeting] = []
    free_from: list[int] = []
    for meeting in meetings:
        if all(end <= meeting.starts for end in free_from):
            run, free_from = [], []
        free = (lane for lane, end in enumerate(free_from) if end <= meeting.starts)
        meeting.lane = next(free, len(free_from))
        free_from[meeting.lane : meeting.lane + 1] = [meeting.ends]
        run.append(meeting)
        for member in run:
            member.lanes = len(free_from)


def mark_faults(week: Week, report: Report, subject: Subject) -> None:
    """Give each meeting its broken rules, and its student conflicts on the dates shown.

    The week of a student or of a curriculum shows only its own conflicts.
    """
    kinds = [Finding.Kind.BROKEN, Finding.Kind.CONFLICT]
    shown = {meeting.entry.pk for meeting in week.meetings}
    findings = report.findings.filter(kind__in=kinds, entries__in=shown).distinct()
    own = None if subject.conflicts is None else set(map(frozenset, subject.conflicts))
    by_entry = defaultdict(list)
    for finding in findings.prefetch_related("entries"):
        entries, dates = finding.entries.all(), -1
        if finding.kind == Finding.Kind.CONFLICT:
            if subject.kind == Subject.Kind.STUDENT and any(e.pk not in shown for e in entries):
                continue
            if own is not None and frozenset(entry.ref for entry in entries) not in own:
                continue
            for entry in entries:
                dates &= sum(one.time.meetings for one in entry.sittings if not one.exceptional)
        for entry in entries:
            by_entry[entry.pk].append((finding, dates))
    for meeting in week.meetings:
        meeting.findings = [f for f, dates in by_entry[meeting.entry.pk] if dates & meeting.dates]


def minutes_of(entry: Entry) -> tuple[int, int]:
    """When teaching starts and ends, from midnight: the break after it is left out."""
    starts = entry.start * SLOT_MINUTES
    return starts, starts + entry.length * SLOT_MINUTES - entry.break_minutes


def clock_times(entry: Entry) -> tuple[str, str]:
    return clock(entry.start), clock_of(minutes_of(entry)[1])
