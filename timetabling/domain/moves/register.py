"""Between the problem's indexes and the ids that requests and the log hold."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from solver import Breach, InputError, Placement, Time
from solver.editing import Fault
from timetabling.domain.curricula.audiences import Audiences
from timetabling.domain.problems import TermProblem

Place = dict[str, Any] | None  # as `Move` stores it


def time_key(time: Time) -> str:
    return f"{time.days}-{time.start}-{time.length}-{time.break_minutes}-{time.dates:x}"


def time_of(key: str) -> Time:
    days, start, length, minutes, dates = key.split("-")
    return Time(int(days), int(start), int(length), int(dates, 16), int(minutes))


def named(ids: Sequence[int], parts: Sequence[Any], indexes: Iterable[int]) -> list[dict[str, Any]]:
    return [{"id": ids[index], "name": parts[index].name} for index in indexes]


class Register:
    def __init__(self, built: TermProblem) -> None:
        self.built = built
        self.classes, self.rooms = _positions(built.class_ids), _positions(built.room_ids)
        self.students, self.courses = _positions(built.student_ids), _positions(built.offering_ids)
        # Kept for `subjects`, with the seating and the last edit that they were made for.
        self.audiences: tuple[object, int, Audiences] | None = None

    def klass(self, pk: int) -> int:
        return _find(self.classes, pk, _("This term has no class %s"))

    def room(self, pk: int) -> int:
        return _find(self.rooms, pk, _("This term has no room %s"))

    def student(self, pk: int) -> int:
        return _find(self.students, pk, _("This version has no student %s"))

    def class_ids(self, classes: Iterable[int]) -> list[int]:
        return [self.built.class_ids[c] for c in classes]

    def known_classes(self, ids: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(self.classes[pk] for pk in ids if pk in self.classes))

    def stored(self, here: Placement | None, *, by_hand: bool = False) -> Place:
        if here is None:
            return None
        rooms = [self.built.room_ids[r] for r in here.rooms]
        return {"time": time_key(here.time), "rooms": rooms, "by_hand": by_hand}

    def placement(self, place: Place) -> Placement | None:
        """Less the holidays declared and the rooms deleted since, as a version is loaded."""
        if place is None:
            return None
        time = time_of(place["time"])
        rooms = sorted(self.rooms[pk] for pk in place["rooms"] if pk in self.rooms)
        return Placement(replace(time, dates=time.dates & self.built.teaching_dates), tuple(rooms))

    def fault_key(self, fault: Fault) -> str:
        """Names a violation in a way that outlasts edits of the term."""
        found, built = fault.violation, self.built
        subject: object = None
        if found.subject is not None and found.breach == Breach.RULE:
            subject = built.problem.rules[found.subject].kind
        elif found.subject is not None and found.breach == Breach.SECTIONING:
            subject = built.student_ids[found.subject]
        content = found.breach.value, sorted(self.class_ids(found.classes)), subject
        return hashlib.sha256(repr(content).encode()).hexdigest()


def _positions(ids: Sequence[int]) -> dict[int, int]:
    return {pk: index for index, pk in enumerate(ids)}


def _find(positions: dict[int, int], pk: int, cause: str) -> int:
    if pk not in positions:
        raise InputError(cause % pk, _("It may have been deleted: load the timetable again."))
    return positions[pk]
