"""What moves from one release to the next."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from solver.model.time import bits
from timetabling.domain.dated.differences import changed_meetings
from timetabling.domain.dated.words import FEW_DATES
from timetabling.domain.releases import meetings as m
from timetabling.domain.releases.changes import subject_key
from timetabling.domain.releases.editions import Edition
from timetabling.models import Change, Entry, Sheet, Subject

Kind = Change.Kind
Part = tuple[Kind, str, str]


class Differences:
    """A class without a time is not in a timetable, so losing its time cancels it."""

    def __init__(self, old: Edition, new: Edition) -> None:
        self.old, self.new = old, new
        self.was = {entry.ref: entry for entry in old.entries if entry.placed}
        self.now = {entry.ref: entry for entry in new.entries if entry.placed}
        self.remaining = {(subject.kind, subject.ref) for subject in new.subjects}
        self.codes = {(s.kind, s.ref): s.code for s in (*old.subjects, *new.subjects)}
        concerned = defaultdict(set)
        for subject in (*old.subjects, *new.subjects):
            for ref in subject.classes:
                concerned[ref].add(subject_key(subject.kind, subject.ref))
        self.changes: dict[int, Change] = {}
        for ref in self.now | self.was:
            if parts := [{"kind": k.value, "before": b, "after": a} for k, b, a in self._of(ref)]:
                name = (self.now.get(ref) or self.was[ref]).name
                subjects = "".join(sorted(concerned[ref]))
                self.changes[ref] = Change(ref=ref, name=name, parts=parts, subjects=subjects)

    def _of(self, ref: int) -> Iterator[Part]:
        old, new = self.old.release, self.new.release
        if ref not in self.was:
            yield Kind.ADDED, "", m.meeting_words(self.now[ref], new)
            return
        if ref not in self.now:
            yield Kind.CANCELLED, m.meeting_words(self.was[ref], old), ""
            return
        a, b = self.was[ref], self.now[ref]
        if (a.parts, b.parts) == (None, None) or old.time_zone != new.time_zone:
            yield from self._regular(a, b)
        else:
            yield from changed_meetings(a, old, b, new)
        yield from self._replaced(Kind.INSTRUCTOR, a.instructors, b.instructors, _("nobody"))

    def _regular(self, a: Entry, b: Entry) -> Iterator[Part]:
        old, new = self.old.release, self.new.release
        before, after = m.time_words(a), m.time_words(b)
        if old.time_zone != new.time_zone:
            before, after = f"{before} ({old.time_zone})", f"{after} ({new.time_zone})"
        if before != after:
            yield Kind.TIME, before, after
        yield from self._replaced(Kind.ROOM, a.rooms, b.rooms, _("no room"))
        yield from _redated(a, old, b, new)

    def _replaced(
        self, kind: Kind, was: list[dict], now: list[dict], nothing: str
    ) -> Iterator[Part]:
        """A room that is only renamed, or deleted and entered again, is the same room."""
        of, ids = Subject.Kind(kind.value), [{part["id"] for part in side} for side in (was, now)]
        if ids[0] == ids[1]:
            return
        if {part["name"] for part in was} != {part["name"] for part in now}:
            yield kind, m.names_of(was) or nothing, m.names_of(now) or nothing
        elif any((of, ref) in self.remaining for ref in ids[0] - ids[1]):  # namesakes
            yield kind, self._with_codes(of, was), self._with_codes(of, now)

    def _with_codes(self, of: Subject.Kind, parts: list[dict]) -> str:
        return ", ".join(f"{part['name']} ({self.codes[of, part['id']]})" for part in parts)


def _mondays(entry: Entry, sheet: Sheet) -> list[date]:
    return [sheet.date_of(7 * week) for week in bits(entry.time.weeks)]


def _redated(a: Entry, old: Sheet, b: Entry, new: Sheet) -> Iterator[Part]:
    """Another day of the same weeks is a change of time alone."""
    was, now = set(m.dates_of(a, old)), set(m.dates_of(b, new))
    if was == now or (a.days != b.days and _mondays(a, old) == _mondays(b, new)):
        return
    after = m.date_words(b, new)
    if len(was ^ now) <= FEW_DATES < len(now):
        if was - now:
            after += "; " + _("not on %s") % m.list_dates(was - now)
        if now - was:
            after += "; " + _("also on %s") % m.list_dates(now - was)
    yield Kind.DATES, m.date_words(a, old), after
