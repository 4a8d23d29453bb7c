"""What of a problem ITC 2019 XML cannot hold, and what the writer does in its place."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.formats.itc2019 import vocabulary as tp
from solver.formats.itc2019.writer import nearest_rules, needs_room, weight_scale
from solver.model import Class, Problem, Time
from solver.model.seating import config_capacity
from solver.model.time import bits
from solver.rules import KINDS
from solver.scoring.wording import class_names, join

EXACT_RULES = tp.RULE_TYPES | {"ReversePrecedence"}
Found = tuple[str, str, list[str]]


class Loss(NamedTuple):
    what: str
    effect: str
    affected: int
    examples: str


def losses(problem: Problem) -> list[Loss]:
    """Only those that this problem has."""
    kinds = (_of_classes, _of_rooms, _of_people, _of_rules, _of_weights)
    found = (one for kind in kinds for one in kind(problem))
    return [Loss(what, effect, len(names), join(names)) for what, effect, names in found if names]


def _skips_days(time: Time) -> bool:
    return time.meetings != sum(time.days << 7 * week for week in bits(time.weeks))


def _of_classes(problem: Problem) -> Iterator[Found]:
    def times(item: Class) -> list[Time]:
        return [item.pinned.time] if item.pinned else [time for time, _ in item.times]

    def penalties(item: Class) -> list[float]:
        return [] if item.pinned else [option[1] for option in (*item.times, *item.rooms)]

    classes = problem.classes
    yield (
        "Single days off, such as holidays",
        "A class meets on all its days in each of its weeks.",
        [c.name for c in classes if any(map(_skips_days, times(c)))],
    )
    yield (
        "Breaks",
        "A break counts as teaching time, and travel times are shortened by the usual break.",
        [c.name for c in classes if any(time.break_minutes for time in times(c))],
    )
    yield (
        "Preferred times and rooms, and fractions of a penalty",
        "A class's penalties are raised so that none is negative, and rounded.",
        [c.name for c in classes if any(p < 0 or p % 1 for p in penalties(c))],
    )
    yield (
        "Several rooms for one class",
        "The class takes one room.",
        [c.name for c in classes if c.room_count > 1],
    )
    yield (
        "Rooms that hold several classes at once",
        "A class that may use one takes no room.",
        [c.name for c in classes if c.room_count and not needs_room(problem, c)],
    )
    yield (
        "Limits that follow the room",
        "The class has its highest limit in any of its rooms.",
        [c.name for c in classes if c.min_limit not in (None, c.limit)],
    )
    yield (
        "Pins, and classes timetabled elsewhere",
        "The pinned time and room are the class's only ones.",
        [c.name for c in classes if c.pinned],
    )
    yield (
        "Classes with no possible time or room",
        "They are written, and no program can place them.",
        [
            c.name
            for c in classes
            if not c.pinned and (not c.times or (c.room_count and not c.rooms))
        ],
    )


def _of_rooms(problem: Problem) -> Iterator[Found]:
    rooms = problem.rooms
    yield (
        "Room sharing",
        "A department's own times in a room are open to all who may use the room.",
        [room.name for room in rooms if any(c.open_to is not None for c in room.closures)],
    )
    yield (
        "Closures on single days",
        "The room is closed on all the closure's days, in each week that it touches.",
        [
            r.name
            for r in rooms
            if any(c.open_to is None and _skips_days(c.time) for c in r.closures)
        ],
    )
    yield (
        "Coordinates",
        "They become travel times in five-minute steps. Instructors' walks cost nothing.",
        [room.name for room in rooms if room.location],
    )


def _of_people(problem: Problem) -> Iterator[Found]:
    students = problem.students
    yield (
        "Instructors and cohorts",
        "To other programs each is a SameAttendees rule.",
        [part.name for part in (*problem.instructors, *problem.cohorts)],
    )
    yield (
        "Instructors' absences",
        "Those times are taken from their classes.",
        [instructor.name for instructor in problem.instructors if instructor.unavailable],
    )
    yield (
        "Students' weights, and optional courses",
        "Each student takes one seat, and each conflict costs the same.",
        [s.name for s in students if any((r.weight, r.importance) != (1, 1) for r in s.requests)],
    )
    yield (
        "Classes that a student must attend, or must not",
        "They are left out.",
        [student.name for student in students if student.attends or student.prohibited],
    )
    if problem.overbooking:
        demand: dict[int, float] = defaultdict(float)
        for request in (request for student in students for request in student.requests):
            demand[request.course] += request.weight
        yield (
            "Limits that stretch when a course is full",
            "The course has too few seats, so the file has no feasible timetable.",
            [problem.courses[c].name for c, n in demand.items() if n > _seats(problem, c)],
        )


def _seats(problem: Problem, course: int) -> int:
    return sum(config_capacity(problem, config) for config in problem.courses[course].configs)


def _of_rules(problem: Problem) -> Iterator[Found]:
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for rule in problem.rules:
        near = [one.kind for one in nearest_rules(problem, rule)]
        what = f"The rule that classes {KINDS[rule.kind].words(rule.parameters)}"
        if rule.kind in EXACT_RULES:
            if (rule.penalty or 0) % 1:
                key = "Fractions of a rule's penalty", "They are rounded."
                found[key].append(class_names(problem, rule.classes))
            continue
        effect = f"It becomes {join(near)}." if near else "It is left out."
        if rule.kind == "AvoidRooms" and rule.hard:
            effect = "Those rooms are taken from the classes."
        found[what, effect].append(problem.classes[rule.classes[0]].name if rule.classes else "")
    yield from ((what, effect, names) for (what, effect), names in found.items())


def _of_weights(problem: Problem) -> Iterator[Found]:
    weights, scale = problem.weights, weight_scale(problem)
    yield (
        "Fractions of a weight",
        f"All weights are multiplied by {scale} and rounded, and the total grows with them.",
        [name for name in tp.WEIGHTS if getattr(weights, name) % 1],
    )
    factors = {"avoidable": weights.avoidable_conflict, "distance": weights.distance_conflict}
    yield (
        "Weights for kinds of student conflict",
        "Each conflict costs the same.",
        [name for name, factor in factors.items() if factor != 1],
    )
