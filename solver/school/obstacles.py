"""What keeps a trial's lessons unplaced, and the easing that should make way for them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.school.building import Choice
from solver.school.curricula import Curricular
from solver.school.lessons import fitted, split
from solver.school.model import School
from solver.school.search.tables import Tables


class Trial(NamedTuple):
    choices: list[Choice]
    school: School
    tables: Tables
    starts: np.ndarray
    unplaced: list[int]


def eased(found: Curricular, trial: Trial, places: Sequence[tuple[int, ...]]) -> list[Choice]:
    """A lesson that lacks only a room changes rooms; otherwise it is split, or its rivals are."""
    s, choices = trial.tables.fixed, list(trial.choices)
    week = np.arange(s.periods)
    meets = (trial.starts[:, None] <= week) & (week < (trial.starts + s.length)[:, None])
    can_split = np.array([choice.lessons[0] > 1 for choice in choices])[s.course]
    to_split, moved = set(), set()
    for c in trial.unplaced:
        k, rivals = int(s.course[c]), trial.tables.rivals[c]
        is_clashing = (meets[rivals] & meets[c]).any()
        rooms = None if k in moved else _roomier(found, choices, places, k, meets, s.course)
        if rooms and not (is_clashing and can_split[c]):
            moved.add(k)
            choices[k] = _in_rooms(found, k, choices[k], rooms)
        elif can_split[c]:
            to_split.add(k)
        else:
            in_the_way = rivals | (s.room_group == s.room_group[c])
            to_split.update(s.course[in_the_way & can_split].tolist())
    for k in to_split:
        lessons, rooms = choices[k]
        choices[k] = Choice(split(sum(lessons), len(lessons) + 1), rooms)
    return choices


def _roomier(
    found: Curricular,
    choices: Sequence[Choice],
    places: Sequence[tuple[int, ...]],
    k: int,
    meets: np.ndarray,
    course_of: np.ndarray,
) -> tuple[int, ...] | None:
    """The cheapest rooms that are free in more of the course's periods than its own, if any.

    The periods are those that it has now, and then all that it may have.
    """
    course, cells = found.courses[k], found.week.cells
    now = meets[course_of == k].any(axis=0)
    allowed = np.array([cell in course.times for cell in cells])

    def lacking(rooms: tuple[int, ...]) -> tuple[int, int]:
        inside = np.array([other.rooms == rooms for other in choices])[course_of]
        is_full = meets[inside & (course_of != k)].sum(axis=0) >= len(rooms)
        is_full |= [cell in found.closed[rooms[0]] for cell in cells]
        return int((is_full & now).sum()), int((is_full & allowed).sum())

    own = lacking(choices[k].rooms)
    better = [
        (lack[0], max(course.rooms[r] for r in rooms), lack[1], rooms)
        for rooms in places
        if course.rooms.keys() >= set(rooms)
        and len(course.times.keys() - found.closed[rooms[0]]) >= len(course.classes)
        and (lack := lacking(rooms)) < own
    ]
    return min(better)[-1] if better else None


def _in_rooms(found: Curricular, k: int, choice: Choice, rooms: tuple[int, ...]) -> Choice:
    closed = found.closed[rooms[0]] | (set(found.week.cells) - found.courses[k].times.keys())
    return Choice(fitted(choice.lessons, found.week, closed), rooms)
