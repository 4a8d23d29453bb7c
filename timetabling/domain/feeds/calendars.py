"""Published classes as an iCalendar file (RFC 5545)."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from solver.model.time import SLOT_MINUTES, bits
from timetabling.domain.releases.meetings import names_of
from timetabling.models import Entry, Release

REFRESH = timedelta(hours=1)
CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def write_calendar(
    release: Release, name: str, classes: Iterable[int], room: int | None = None
) -> bytes:
    calendar, title = Calendar(), _text(f"{name}, {release.title}")
    calendar.add("prodid", "-//Termplan//Timetable//EN")
    calendar.add("version", "2.0")
    # With a method, DTSTAMP is when this copy was issued. Clients keep the later one.
    calendar.add("method", "PUBLISH")
    calendar.add("name", title)
    calendar.add("x-wr-calname", title)
    calendar.add("refresh-interval", REFRESH, parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", "PT1H")
    for entry in release.entries.filter(ref__in=list(classes), placed=True):
        for one in (entry if room is None else entry.in_room(room)).sittings:
            calendar.subcomponents.extend(_events(release, one))
    if not calendar.subcomponents:  # the format needs at least one component
        first, last = release.first_monday, release.date_of(7 * release.weeks)
        calendar.add_component(Timezone.from_tzid("UTC", first_date=first, last_date=last))
    return calendar.to_ical()


def _text(words: str) -> str:
    r"""icalendar passes control characters through, and turns a typed \N into a line break."""
    return CONTROLS.sub(" ", words).replace("\\N", "\\\N{WORD JOINER}N")


def _events(release: Release, entry: Entry) -> Iterator[Event]:
    """One for each meeting, in UTC, so that no client's own time zone rules come into it."""
    zone, weekdays = ZoneInfo(release.time_zone), list(bits(entry.days))
    starts = timedelta(minutes=entry.start * SLOT_MINUTES)
    lasts = timedelta(minutes=max(1, entry.length * SLOT_MINUTES - entry.break_minutes))
    about = [names_of(entry.courses), names_of(entry.instructors)]
    texts = {
        "summary": _text(entry.name),
        "location": _text(names_of(entry.rooms)),
        "description": "\n".join(_text(line) for line in about if line),
    }
    for day in bits(entry.time.meetings):
        # Adding to a zoned time moves the wall clock, whatever daylight saving does that day.
        begins = (datetime.combine(release.date_of(day), time(), zone) + starts).astimezone(UTC)
        # A meeting is the nth of its class in its week, on whichever day and at whatever time.
        monday, nth = release.date_of(day - day % 7), entry.nth or weekdays.index(day % 7) + 1
        event = Event()
        event.add("uid", f"{release.series}-{entry.ref}-{monday:%Y%m%d}-{nth}")
        event.add("sequence", release.number - 1)
        event.add("dtstamp", release.created_at)
        event.add("last-modified", release.created_at)
        event.add("dtstart", begins)
        event.add("dtend", begins + lasts)
        for key, text in texts.items():
            if text:
                event.add(key, text)
        yield event
