"""What differs between two timetables."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from solver import Time
from timetabling.domain.versions.storing import TIME_FIELDS
from timetabling.models import Sheet

Places = Mapping[int, tuple[Time, Collection[int]]]  # by placed class: the time and the rooms


class Change(StrEnum):
    TIME = "time"
    ROOM = "room"
    BOTH = "both"
    PLACED = "placed"
    UNPLACED = "unplaced"


class Changes(NamedTuple):
    """`classes` moved in time, in room or in both. `placed` and `unplaced` are not among them."""

    classes: int
    time: int
    room: int
    placed: int
    unplaced: int


def differences(before: Places, after: Places) -> dict[int, Change]:
    found = {c: Change.UNPLACED for c in before if c not in after}
    for c, (time, rooms) in after.items():
        if c not in before:
            found[c] = Change.PLACED
        elif set(rooms) != set(before[c][1]):
            found[c] = Change.ROOM if _same(time, before[c][0]) else Change.BOTH
        elif not _same(time, before[c][0]):
            found[c] = Change.TIME
    return found


def count_changes(changes: Iterable[Change]) -> Changes:
    count = Counter(changes)
    time, room, both = count[Change.TIME], count[Change.ROOM], count[Change.BOTH]
    placed, unplaced = count[Change.PLACED], count[Change.UNPLACED]
    return Changes(time + room + both, time + both, room + both, placed, unplaced)


def places_on(sheet: Sheet) -> Places:
    rows = sheet.entries.filter(placed=True).values_list("ref", "rooms", *TIME_FIELDS)
    return {ref: (Time(*time), [room["id"] for room in rooms]) for ref, rooms, *time in rows}


def _same(a: Time, b: Time) -> bool:
    """Dates of a pattern on which the class does not meet make no difference."""
    return (a.meetings, a.start, a.length) == (b.meetings, b.start, b.length)
