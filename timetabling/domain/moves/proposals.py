"""From a planner's request to what it would do."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from solver import InputError, Placement, Time
from solver.editing import Outcome, Seats, assess, rooms_at, with_students
from timetabling.domain.moves.register import time_key
from timetabling.domain.moves.workspace import Workspace, delta_of

Asked = Sequence[Mapping[str, Any]]


def propose(space: Workspace, steps: Asked = (), seats: Asked = ()) -> Outcome:
    """`steps` hold "class", "time" and perhaps "rooms"; `seats` hold "student" and "classes"."""
    classes = [own_class(space, step["class"]) for step in steps]
    if len(set(classes)) < len(classes):
        raise InputError(_("A class is moved twice"), _("Give each class one step."))
    places: dict[int, Placement | None] = dict.fromkeys(classes)
    # Rooms that are left open are chosen last, around the rest.
    for c, step in sorted(zip(classes, steps, strict=True), key=lambda x: "rooms" not in x[1]):
        if step["time"] is None:
            continue
        time = allowed_time(space, c, step["time"])
        if "rooms" in step:
            places[c] = Placement(time, tuple(sorted({*map(space.register.room, step["rooms"])})))
        else:
            others = {other: here for other, here in places.items() if other != c}
            options = rooms_at(space.board.after(others), c, time)
            options = sorted(options, key=lambda option: bool(space.real(option).breaks))
            places[c] = options[0].steps[c] if options else Placement(time)
    board = space.board
    places = {c: here for c, here in places.items() if here != board.placed.get(c)}
    return space.real(assess(board, places, with_students(board, places, _seats(space, seats))))


def promise_of(space: Workspace, outcome: Outcome) -> str:
    """A digest of what a preview shows, by which to tell later whether that still holds."""
    register, before, students = space.register, outcome.before, space.built.student_ids
    shown = (
        [
            (register.class_ids([c]), register.stored(before.placed.get(c)), register.stored(here))
            for c, here in sorted(outcome.steps.items())
        ],
        [
            (students[key[0]], register.class_ids(before.seat(*key)), register.class_ids(new))
            for key, new in sorted(outcome.seats.items())
        ],
        delta_of(outcome),
        sorted(map(register.fault_key, outcome.breaks)),
        sorted(register.class_ids(p) for p in outcome.new.clashes.keys() - outcome.old.clashes),
    )
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:24]


def own_class(space: Workspace, pk: int) -> int:
    c = space.register.klass(pk)
    if (item := space.problem.classes[c]).committed:
        raise InputError(
            _("%s is timetabled elsewhere") % item.name, _("Change its time on its own page.")
        )
    return c


def allowed_time(space: Workspace, c: int, key: str) -> Time:
    """One of the class's times, or the one that it has."""
    item, here = space.problem.classes[c], space.board.placed.get(c)
    for time in (*(option.time for option in item.times), *([here.time] if here else ())):
        if time_key(time) == key:
            return time
    raise InputError(
        _("That is not one of the times of %s") % item.name,
        _("Choose from its options, or change its pattern or its time preferences."),
    )


def requested_course(space: Workspace, student: int, classes: Sequence[int]) -> int:
    courses = {space.problem.course_of.get(c, -1) for c in classes}
    if len(courses) != 1 or not courses <= space.board.links.requests[student].keys():
        raise InputError(
            _("These are not classes of one course that %s asks for")
            % space.problem.students[student].name,
            _("Choose one of the student's alternatives."),
        )
    return courses.pop()


def _seats(space: Workspace, asked: Asked) -> Seats:
    seats = {}
    for seat in asked:
        student = space.register.student(seat["student"])
        classes = tuple(sorted({*map(space.register.klass, seat["classes"])}))
        seats[student, requested_course(space, student, classes)] = classes
    return {key: classes for key, classes in seats.items() if classes != space.board.seat(*key)}
