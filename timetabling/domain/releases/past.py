"""A release in mid-term takes over the meetings that are past from the release before."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from solver import Placement
from timetabling.domain.dated import today as clock
from timetabling.domain.dated.meetings import Dated, Meeting, deviations, meetings_of
from timetabling.domain.releases.editions import Edition
from timetabling.domain.sheets.layout import parts_of
from timetabling.models import Entry, Release, Subject


def past_ends(release: Release, previous: Release) -> date | None:
    """Today, during the term. With another calendar, the two have no past in common."""
    today, first = clock.today_in(release), release.first_monday
    alike = (first, release.time_zone) == (previous.first_monday, previous.time_zone)
    return today if alike and first < today < release.date_of(7 * release.weeks) else None


def keep_the_past(new: Edition, old: Edition, today: date) -> None:
    """Give each class of both the times and rooms that `old` has for the days before today."""
    rooms, since = _Rooms(new, old), (today - new.release.first_monday).days
    earlier = {entry.ref: entry for entry in old.entries if entry.placed}
    for entry in (one for one in new.entries if one.placed and one.ref in earlier):
        planned = sorted(rooms.meetings(entry))
        past = sorted(m for m in rooms.meetings(earlier[entry.ref]) if m.date < since)
        if past == [m for m in planned if m.date < since]:
            continue
        regular = Placement(entry.time, rooms.ids(entry))
        weeks = deviations([*past, *(m for m in planned if m.date >= since)], regular)
        real = Dated({0: weeks}).meetings(0, regular)
        entry.parts = parts_of(real, regular, rooms.named) if weeks else None
        for ref in {ref for meeting in past for ref in meeting.rooms}:
            rooms.admit(ref, entry)


class _Rooms:
    """A room that was deleted and entered again under its name is the same room."""

    def __init__(self, new: Edition, old: Edition) -> None:
        self.new = new
        self.now, self.then = (
            {row.ref: row for row in side.subjects if row.kind == Subject.Kind.ROOM}
            for side in (new, old)
        )
        added = {row.name: ref for ref, row in self.now.items() if ref not in self.then}
        gone = (row for ref, row in self.then.items() if ref not in self.now)
        self.successors = {row.ref: added[row.name] for row in gone if row.name in added}

    def ids(self, entry: Entry) -> tuple[int, ...]:
        return tuple(sorted(self.successors.get(room["id"], room["id"]) for room in entry.rooms))

    def meetings(self, entry: Entry) -> Iterator[Meeting]:
        for one in entry.sittings:
            for meeting in meetings_of(Placement(one.time, self.ids(one))):
                yield meeting._replace(nth=one.nth or meeting.nth)

    def named(self, refs: tuple[int, ...]) -> list[dict[str, Any]]:
        return [{"id": ref, "name": (self.now.get(ref) or self.then[ref]).name} for ref in refs]

    def admit(self, ref: int, entry: Entry) -> None:
        """A room that has been deleted stays in the release, for what it has held."""
        if ref not in self.now:
            was = self.then[ref]
            fields = {name: getattr(was, name) for name in ("name", "code", "seats", "search")}
            self.now[ref] = Subject(kind=was.kind, ref=ref, classes=[], troubled=False, **fields)
            self.new.subjects.append(self.now[ref])
        if entry.ref not in self.now[ref].classes:
            self.now[ref].classes.append(entry.ref)
