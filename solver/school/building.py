"""Putting the school together from what the conversion methods chose."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model.parts import Named
from solver.school.curricula import Curricular, unused_key
from solver.school.groups import Groups
from solver.school.model import (
    RoomGroup,
    School,
    SchoolCourse,
    SchoolRoom,
    SchoolRule,
    StudentGroup,
)
from solver.school.room_groups import construct_room_groups
from solver.scoring.scorer import tidy


class Choice(NamedTuple):
    """A course's lessons, and its fixed room or the rooms of its room group."""

    lessons: tuple[int, ...]
    rooms: tuple[int, ...]


def room_groups_for(found: Curricular, assigned: Sequence[int]) -> list[tuple[int, ...]]:
    """An eased course can be hosted by any room that is no worse than the one it was given."""

    def hosted(room: int) -> frozenset[int]:
        pairs = enumerate(zip(found.courses, assigned, strict=True))
        return frozenset(
            k for k, (c, own) in pairs if room in c.rooms and c.rooms[room] <= c.rooms[own]
        )

    return construct_room_groups((hosted(r), closed) for r, closed in enumerate(found.closed))


def build_school(found: Curricular, groups: Groups, choices: Sequence[Choice]) -> School:
    problem, week = found.problem, frozenset(found.week.cells)
    group_of = {course: g for g, members in enumerate(groups.courses) for course in members}
    shared_rooms = sorted({choice.rooms for choice in choices if len(choice.rooms) > 1})
    room_keys = {room.key for room in problem.rooms}
    return School(
        name=problem.name,
        week=found.week,
        rooms=tuple(
            SchoolRoom(room.key, room.name, seats=room.capacity, closed=closed)
            for room, closed in zip(problem.rooms, found.closed, strict=True)
        ),
        room_groups=tuple(
            RoomGroup(key := unused_key(f"G{number}", room_keys), key, rooms=rooms)
            for number, rooms in enumerate(shared_rooms, 1)
        ),
        teachers=tuple(Named(teacher.key, teacher.name) for teacher in problem.instructors),
        groups=tuple(_student_groups(found, groups)),
        overlaps=tuple(groups.overlaps),
        courses=tuple(
            SchoolCourse(
                course.key,
                course.name,
                teachers=course.teachers,
                group=group_of[k],
                rooms=choice.rooms,
                students=course.students,
                lessons=choice.lessons,
                unavailable=week - course.times.keys(),
                unwanted={cell: cost for cell, cost in course.times.items() if cost},
            )
            for k, (course, choice) in enumerate(zip(found.courses, choices, strict=True))
        ),
        rules=tuple(rule for rule in _rules(found, groups) if rule.penalty != 0),
    )


def _student_groups(found: Curricular, groups: Groups) -> Iterator[StudentGroup]:
    taken: set[str] = set()
    for g, courses in enumerate(groups.courses):
        optional = g >= len(groups.origins)
        origin = found.courses[courses[0]] if optional else found.curricula[groups.origins[g]]
        yield StudentGroup(unused_key(origin.key, taken), origin.name, optional=optional)


def _rules(found: Curricular, groups: Groups) -> Iterator[SchoolRule]:
    """Table 11's weights: a day of one period costs an isolated lecture, an idle period half."""
    weight, longest = found.problem.weights.distribution, len(found.week.periods)
    for k, course in enumerate(found.courses):
        for rule in course.rules:
            if rule.kind in ("MinDays", "DifferentDays"):
                penalty = rule.penalty and tidy(weight * rule.penalty)
                yield SchoolRule(rule.kind, rule.parameters, penalty, "course", (k,))
    for curriculum, members in zip(found.curricula, groups.of_curricula, strict=True):
        for rule in curriculum.rules:
            penalty = tidy(weight * (rule.penalty or 0))
            if rule.kind == "NoIsolated":
                yield SchoolRule("NoIdlePeriods", (), tidy(penalty / 2), "group", members)
                yield SchoolRule("PeriodsADay", (2, max(2, longest)), penalty, "group", members)
            elif rule.kind == "NoIdle":
                yield SchoolRule("NoIdlePeriods", (), penalty, "group", members)
            else:
                yield SchoolRule("PeriodsADay", rule.parameters, penalty, "group", members)
