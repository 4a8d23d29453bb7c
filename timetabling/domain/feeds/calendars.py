"""Published classes as an iCalendar file (RFC 5545).

It is written as text: an object for each of a programme's thousands of events takes seconds.
"""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from solver.model.time import bits
from timetabling.domain.releases.meetings import names_of
from timetabling.domain.sheets.weeks import minutes_of
from timetabling.models import Entry, Release

CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,"})
LINE_OCTETS = 75
# A line may end neither within a character nor within an escape.
UNIT = re.compile(r"\\.|.")
OPENING = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Termplan//Timetable//EN\r\n"
REFRESH = "REFRESH-INTERVAL;VALUE=DURATION:PT1H\r\nX-PUBLISHED-TTL:PT1H\r\n"
# For a calendar without events, since the format needs at least one component.
FILLER = (
    "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
    "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
)


def write_calendar(release: Release, name: str, entries: Iterable[Entry]) -> bytes:
    title, issued = f"{name}, {release.title}", _utc(release.created_at)
    issue = f"SEQUENCE:{release.number - 1}\r\nDTSTAMP:{issued}\r\nLAST-MODIFIED:{issued}\r\n"
    sittings = (one for entry in entries if entry.placed for one in entry.sittings)
    events = "".join(event for one in sittings for event in _events(release, one, issue))
    heading = OPENING + _text("NAME", title) + _text("X-WR-CALNAME", title) + REFRESH
    return f"{heading}{events or FILLER}END:VCALENDAR\r\n".encode()


def _events(release: Release, entry: Entry, issue: str) -> Iterator[str]:
    """One for each meeting, in UTC, so that no client's own time zone rules come into it."""
    about = (
        _text("SUMMARY", entry.name)
        + _text("LOCATION", names_of(entry.rooms))
        + _text("DESCRIPTION", names_of(entry.courses), names_of(entry.instructors))
    )
    weekdays, minutes, uid = list(bits(entry.days)), minutes_of(entry), f"UID:{release.series}"
    for day in bits(entry.time.meetings):
        monday, span = _when(release.first_monday, release.time_zone, day, *minutes)
        # A meeting is the nth of its class in its week, on whichever day and at whatever time.
        nth = entry.nth or weekdays.index(day % 7) + 1
        line = _folded(f"{uid}-{entry.ref}-{monday}-{nth}")
        yield f"BEGIN:VEVENT\r\n{line}{issue}{span}{about}END:VEVENT\r\n"


@lru_cache(maxsize=20_000)
def _when(first_monday: date, zone: str, day: int, starts: int, ends: int) -> tuple[str, str]:
    """The Monday of a meeting's week, and the lines for its start and end."""
    midnight = datetime.combine(first_monday + timedelta(days=day), time(), ZoneInfo(zone))
    # Adding to a zoned time moves the wall clock, whatever daylight saving does that day.
    begins = (midnight + timedelta(minutes=starts)).astimezone(UTC)
    over = begins + timedelta(minutes=max(1, ends - starts))
    monday = f"{midnight - timedelta(days=day % 7):%Y%m%d}"
    return monday, f"DTSTART:{_utc(begins)}\r\nDTEND:{_utc(over)}\r\n"


def _utc(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y%m%dT%H%M%SZ}"


def _text(name: str, *lines: str) -> str:
    """Nothing, if all the lines are empty."""
    value = "\\n".join(CONTROLS.sub(" ", line).translate(ESCAPES) for line in lines if line)
    return _folded(f"{name}:{value}") if value else ""


def _folded(line: str) -> str:
    if len(line.encode()) <= LINE_OCTETS:
        return line + "\r\n"
    parts, octets = [], 0
    for unit in UNIT.findall(line):
        if octets + (size := len(unit.encode())) > LINE_OCTETS:
            parts.append("\r\n ")
            octets = 1
        parts.append(unit)
        octets += size
    return "".join(parts) + "\r\n"
