"""Classes, times and places in names and clock times."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import get_language

from solver import Placement, Time
from solver.editing import Board, Fault
from solver.model.time import SLOT_MINUTES, bits, names_of_days
from solver.scoring.distribution import at_fault
from solver.scoring.scorer import tidy
from timetabling.domain.dated.meetings import weekly
from timetabling.domain.moves.refusals import own_classes
from timetabling.domain.moves.register import named, time_key
from timetabling.domain.moves.workspace import Pair, Workspace, head_count, students_in
from timetabling.domain.sheets.week_names import week_words
from timetabling.domain.versions.judging import once_for_a_group
from timetabling.models import Move

Json = dict[str, Any]
STUDENTS_NAMED = 20


def clock(minutes: int) -> str:
    return "{:02d}:{:02d}".format(*divmod(minutes, 60))


@lru_cache(maxsize=8192)
def _time(time: Time, teaching_dates: int, _language: str) -> Json:
    return {
        "key": time_key(time),
        "days": names_of_days(time.days),
        "start": clock(time.start * SLOT_MINUTES),
        "end": clock(time.end * SLOT_MINUTES - time.break_minutes),
        "label": str(time),
        "weeks_label": week_words(time.meetings, teaching_dates) if time.meetings else "",
        "meetings": list(bits(time.meetings)),
    }


def change(move: Move, user: User) -> Json:
    return {
        **{name: getattr(move, name) for name in ("id", "revision", "at", "author", "kind")},
        "mine": move.user_id == user.pk,
        "summary": move.summary,
        "classes": [step[0] for step in (*move.steps, *move.pins)]
        or sorted({pk for *_, before, after in move.seats for pk in {*before} ^ {*after}}),
        "delta": move.delta,
        "overrode": list(move.overrode.values()),
        "undone": move.undone,
    }


class Presenter:
    def __init__(self, space: Workspace, user: User) -> None:
        self.space, self.user, self.language = space, user, get_language()
        self.built, self.problem = space.built, space.problem

    @cached_property
    def own(self) -> Collection[int]:
        return own_classes(self.user, self.space)

    def classes(self, indexes: Iterable[int]) -> list[Json]:
        return named(self.built.class_ids, self.problem.classes, indexes)

    def students(self, indexes: Iterable[int]) -> list[Json]:
        return named(self.built.student_ids, self.problem.students, indexes)

    def instructors(self, indexes: Iterable[int]) -> list[Json]:
        return named(self.built.instructor_ids, self.problem.instructors, indexes)

    def cohorts(self, indexes: Iterable[int]) -> list[Json]:
        groups = (k for k in indexes if not self.problem.cohorts[k].joins)
        return named(self.built.cohort_ids, self.problem.cohorts, groups)

    def course(self, index: int) -> Json:
        return named(self.built.offering_ids, self.problem.courses, [index])[0]

    def time(self, time: Time) -> Json:
        return _time(time, self.built.teaching_dates, self.language)

    def place(self, here: Placement | None) -> Json | None:
        if here is None:
            return None
        return {"time": self.time(here.time), "rooms": [self.room(r) for r in here.rooms]}

    def room(self, r: int) -> Json:
        room, pk = self.problem.rooms[r], self.built.room_ids[r]
        return {"id": pk, "name": room.name, "capacity": room.capacity, "building": room.building}

    def section(self, c: int) -> Json:
        board, item = self.space.board, self.problem.classes[c]
        return {
            "id": self.built.class_ids[c],
            "name": item.name,
            "place": self.place(board.placed.get(c)),
            "students": sum(map(self.built.heads, board.attendees[c])),
            "limit": item.limit,
        }

    def klass(self, c: int) -> Json:
        space, item, course = self.space, self.problem.classes[c], self.problem.course_of.get(c)
        broken = [fault for fault in space.faults.get(c, ()) if fault.hard]
        authors = {space.overriders.get(space.register.fault_key(fault), "") for fault in broken}
        return self.section(c) | {
            "course": None if course is None else self.course(course),
            "department": item.department,
            "instructors": self.instructors(item.instructors),
            "room_count": item.room_count,
            "pinned": space.pin_state(c),
            "committed": item.committed,
            "editable": c in self.own and not item.committed,
            "sittings": self.sittings(c),
            "by_hand": c in space.by_hand,
            "conflicts": tidy(sum(space.conflicts.get(c, {}).values())),
            "broken": [fault.violation.message for fault in broken],
            "overridden_by": ", ".join(sorted(authors - {""})) or None,
        }

    def sittings(self, c: int) -> list[Json] | None:
        dated, here = self.space.dated, self.space.board.placed.get(c)
        if here is None or c not in dated.weeks:
            return None
        usual = self.place(Placement(dated.regular(c, here.time), here.rooms))
        listed = (self.place(place) for place, _nth in weekly(dated.listed(c)))
        return [{"place": usual, "dated": False}, *({"place": p, "dated": True} for p in listed)]

    def reasons(self, board: Board, faults: Iterable[Fault], about: Collection[int]) -> list[Json]:
        """Each with the classes that have a part in it, other than those that it is `about`."""
        narrowed = (replace(v, classes=at_fault(self.problem, v, board.placed)) for v, _ in faults)
        return [
            {
                "message": found.message,
                "classes": self.classes(c for c in found.classes if c not in about),
                "penalty": found.penalty,
            }
            for found in once_for_a_group(self.problem, narrowed)
        ]

    def conflict(self, board: Board, pair: Pair, leaving_out: Collection[int] = ()) -> Json:
        students = sorted(students_in(board, pair).difference(leaving_out))
        return {
            "classes": self.classes(pair),
            "count": head_count(board, pair, students),
            "students": self.students(students[:STUDENTS_NAMED]),
            "by_distance": not board.placed[pair[0]].time.overlaps(board.placed[pair[1]].time),
        }
