"""How a class differs between two sheets, meeting by meeting."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from solver.model.time import bits
from timetabling.domain.dated.words import sitting_words
from timetabling.models import Change, Entry, Sheet

Held = tuple[date, int, int, frozenset[int]]  # the date, start, length and rooms


def changed_meetings(
    a: Entry, old: Sheet, b: Entry, new: Sheet
) -> Iterator[tuple[Change.Kind, str, str]]:
    """The meetings that only one of the two has, as they were and as they are."""
    was, now = _held(a, old), _held(b, new)
    gone = {key: one for key, one in was.items() if key not in now}
    come = {key: one for key, one in now.items() if key not in was}
    if gone or come:
        same_hours = {key[:3] for key in gone} == {key[:3] for key in come}
        kind = Change.Kind.ROOM if same_hours else Change.Kind.TIME
        yield kind if gone and come else Change.Kind.DATES, _words(gone, old), _words(come, new)


def rooms_differ(a: Entry, old: Sheet, b: Entry, new: Sheet) -> bool:
    """Whether the meetings that changed are in other rooms than they were."""
    was, now = _held(a, old).keys(), _held(b, new).keys()
    return {key[3] for key in was - now} != {key[3] for key in now - was}


def _held(entry: Entry, sheet: Sheet) -> dict[Held, Entry]:
    return {
        (sheet.date_of(day), one.start, one.length, frozenset(r["id"] for r in one.rooms)): one
        for one in entry.sittings
        for day in bits(one.time.meetings)
    }


def _words(meetings: dict[Held, Entry], sheet: Sheet) -> str:
    alike = defaultdict(list)
    for (day, *rest), one in meetings.items():
        alike[tuple(rest)].append((day, one))
    lines = []
    for group in alike.values():
        days = sum({1 << day.weekday() for day, _one in group})
        dates = sum(1 << (day - sheet.first_monday).days for day, _one in group)
        one = group[0][1].but(days=days, dates=dates)
        lines.append(sitting_words(one.time, (r["name"] for r in one.rooms), sheet.date_of))
    return "; ".join(lines) or _("no meeting")
