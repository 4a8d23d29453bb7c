"""The hard rules of a problem, cut into pieces that a planner could relax one by one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from solver.exact.choices import Choices
from solver.exact.logic import Limit, negated, never
from solver.exact.resources import attendee_limits, instructor_limits, room_limits
from solver.exact.rules import rule_limits
from solver.model import Problem


class Requirement(NamedTuple):
    """`subject` indexes a room, an instructor, a cohort, a rule or, for a pin, a class."""

    kind: Literal["room", "closure", "instructor", "absence", "cohort", "rule", "pin"]
    subject: int
    classes: tuple[int, ...]


def requirements_of(problem: Problem) -> list[Requirement]:
    """Everything that the scorer holds hard, but for the classes' options and students' seats."""
    return [
        requirement
        for requirement in _requirements(problem)
        if not all(problem.classes[c].committed for c in requirement.classes)
    ]


def _requirements(problem: Problem) -> Iterator[Requirement]:
    users = defaultdict(list)
    for c, item in enumerate(problem.classes):
        rooms = item.pinned.rooms if item.committed and item.pinned else (r for r, _ in item.rooms)
        for r in dict.fromkeys(rooms):
            users[r].append(c)
    for r, room in enumerate(problem.rooms):
        if room.exclusive:
            yield Requirement("room", r, tuple(users[r]))
        if room.closures:
            yield Requirement("closure", r, tuple(users[r]))
    for i, taught in enumerate(problem.taught_by):
        yield Requirement("instructor", i, tuple(taught))
        if problem.instructors[i].unavailable:
            yield Requirement("absence", i, tuple(taught))
    for index, cohort in enumerate(problem.cohorts):
        yield Requirement("cohort", index, cohort.classes)
    for index, rule in enumerate(problem.rules):
        if rule.hard:
            yield Requirement("rule", index, rule.classes)
    for c, item in enumerate(problem.classes):
        if item.pinned:
            yield Requirement("pin", c, (c,))


def limits_of(choices: Choices, requirement: Requirement) -> Iterable[Limit]:
    problem, subject = choices.problem, requirement.subject
    classes = choices.present(requirement.classes)
    free = [c for c in classes if c not in choices.fixed]
    if all(c in choices.fixed for c in requirement.classes) or not classes:
        return ()
    match requirement.kind:
        case "room":
            return room_limits(choices, subject, classes)
        case "instructor":
            return instructor_limits(choices, subject, classes)
        case "cohort":
            return attendee_limits(choices, classes)
        case "rule":
            return rule_limits(choices, problem.rules[subject])
        case "closure":
            return (_closure(choices, subject, c) for c in free)
        case "absence":
            return (_absence(choices, subject, c) for c in free)
        case "pin":
            return _pin(choices, subject)


def _closure(choices: Choices, r: int, c: int) -> Limit:
    room, department = choices.problem.rooms[r], choices.problem.classes[c].department
    closed = (v for time, v in choices.times[c].items() if room.is_closed(time, department))
    return Limit([choices.rooms[c].get(r, False), *closed], 1)


def _absence(choices: Choices, i: int, c: int) -> Limit:
    away = choices.problem.instructors[i].unavailable
    return Limit([v for time, v in choices.times[c].items() if any(map(time.overlaps, away))], 0)


def _pin(choices: Choices, c: int) -> Iterator[Limit]:
    pin = choices.problem.classes[c].pinned
    assert pin
    yield never(len(pin.rooms) != choices.room_count[c])
    yield never(negated(choices.times[c].get(pin.time, False)))
    yield from (never(negated(choices.rooms[c].get(r, False))) for r in pin.rooms)
