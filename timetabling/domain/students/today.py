"""What a timetable holds today, and when it goes on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import reduce
from operator import or_

from solver.model.time import bits
from timetabling.domain.sheets.weeks import Meeting, minutes_of
from timetabling.domain.students.handbook import Handbook
from timetabling.models import Entry

PHASES = ("before", "during", "after")
STATES = ("over", "now", "next", "later")


@dataclass
class Today:
    """Once today's classes are over, or if it has none, `coming` are those of `next_date`."""

    phase: str
    holiday: str
    meetings: list[Meeting]
    next_date: date | None
    coming: list[Meeting]
    week: int | None  # the week worth showing; None outside the term
    until: datetime  # when any of this can next change
    date: date

    @property
    def next_is_tomorrow(self) -> bool:
        return self.next_date == self.date + timedelta(days=1)


def today_of(handbook: Handbook, entries: Sequence[Entry]) -> Today:
    release, now = handbook.release, handbook.now()
    entries = [one for entry in entries for one in entry.sittings]
    day, minute = handbook.day_of(now.date()), 60 * now.hour + now.minute
    dates = reduce(or_, (entry.time.meetings for entry in entries), 0)
    meetings = _meetings_on(day, entries)
    _set_states(meetings, minute)
    done = all(meeting.state == "over" for meeting in meetings)
    following = next((later for later in bits(dates) if later > day), None) if done else None
    phase = "before" if day < 0 else "during" if day < 7 * release.weeks else "after"
    # Once a week's classes are over, the week after it is the one that people look for.
    ahead = following is not None and following // 7 > day // 7 and day % 7 >= 4
    edges = (edge for m in meetings for edge in minutes_of(m.entry) if edge > minute)
    return Today(
        date=now.date(),
        phase=phase,
        holiday=handbook.holiday_on(now.date()),
        meetings=meetings,
        next_date=None if following is None else release.date_of(following),
        coming=[] if following is None else _meetings_on(following, entries),
        week=day // 7 + 1 + ahead if phase == "during" else None,
        until=_moment(now, min(edges, default=24 * 60)),
    )


def _meetings_on(day: int, entries: Sequence[Entry]) -> list[Meeting]:
    found = [e for e in entries if day >= 0 and e.time.meetings >> day & 1]
    return [Meeting(entry, 1 << day) for entry in sorted(found, key=minutes_of)]


def _set_states(meetings: list[Meeting], minute: int) -> None:
    soonest = min((m.starts for m in meetings if m.starts > minute), default=None)
    for meeting in meetings:
        starts, ends = minutes_of(meeting.entry)
        if starts > minute:
            meeting.state = "next" if starts == soonest else "later"
        else:
            meeting.state = "now" if minute < ends else "over"


def _moment(now: datetime, minute: int) -> datetime:
    """When the clock shows this minute of today. A change of the clocks only makes it early."""
    shown = datetime.combine(now.date(), time(), now.tzinfo) + timedelta(minutes=minute)
    return min(shown.replace(fold=fold).astimezone(UTC) for fold in (0, 1))
