"""The one problem that every search, report and format works on."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from solver.model.parts import Class, Cohort, Course, Instructor, Room, Rule, Student
from solver.model.time import SLOTS_PER_DAY, SLOTS_PER_HOUR, Time
from solver.model.timetable import Placement
from solver.model.weights import Distances, Weights

# Absorbs rounding in sums of fractional weights and in distances.
TOLERANCE = 1e-6
MOST_PERIODS = 60  # in a day, so that they fit a machine word
SHARING_KINDS = ("CanShareRoom", "MeetTogether")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A term to be timetabled.

    `travel` gives minutes between two rooms, lower index first, and overrides their locations.
    `days` is the length of the week, from Monday, and `periods` lists the start slots of the
    numbered periods of a day, where there are any.
    With `overbooking`, a course with more demand than seats stretches its classes' limits.
    """

    name: str
    weeks: int
    classes: tuple[Class, ...]
    rooms: tuple[Room, ...] = ()
    courses: tuple[Course, ...] = ()
    instructors: tuple[Instructor, ...] = ()
    students: tuple[Student, ...] = ()
    cohorts: tuple[Cohort, ...] = ()
    rules: tuple[Rule, ...] = ()
    travel: Mapping[tuple[int, int], int] = field(default_factory=dict)
    weights: Weights = field(default_factory=Weights)
    distances: Distances = field(default_factory=Distances)
    days: int = 7
    periods: tuple[int, ...] = ()
    overbooking: bool = False

    def periods_of(self, time: Time) -> int:
        """The mask of the periods that start within the time. Without any, hours stand in."""
        starts = self._period_starts
        return (1 << bisect_left(starts, time.end)) - (1 << bisect_left(starts, time.start))

    @cached_property
    def _period_starts(self) -> list[int]:
        return sorted(self.periods or range(0, SLOTS_PER_DAY, SLOTS_PER_HOUR))[:MOST_PERIODS]

    def metres(self, rooms: Sequence[int], others: Sequence[int]) -> float:
        """The longest distance from any of one class's rooms to any of another's."""
        here = [p for r in rooms if (p := self.rooms[r].location)]
        there = [p for r in others if (p := self.rooms[r].location)]
        return max((math.dist(a, b) for a in here for b in there), default=0)

    def travel_minutes(self, rooms: Sequence[int], others: Sequence[int]) -> int:
        key = tuple(rooms), tuple(others)
        if (minutes := self._walks.get(key)) is None:
            minutes = max((self._minutes(a, b) for a in rooms for b in others), default=0)
            self._walks[key] = minutes
        return minutes

    @cached_property
    def _walks(self) -> dict[tuple[tuple[int, ...], ...], int]:
        return {}

    def _minutes(self, a: int, b: int) -> int:
        listed = self.travel.get((a, b) if a < b else (b, a))
        if listed is not None:
            return listed
        return math.ceil(self.metres((a,), (b,)) / self.distances.metres_per_minute - TOLERANCE)

    def can_attend_both(self, a: Placement, b: Placement) -> bool:
        if not a.time.shares_a_date(b.time):
            return True
        if a.time.gap(b.time) < 0:
            return False
        return self.travel_minutes(a.rooms, b.rooms) <= a.time.minutes_to_walk(b.time)

    def seats(self, index: int, rooms: Sequence[int]) -> int:
        """How many students the class may take in these rooms."""
        item = self.classes[index]
        if item.min_limit is None or not rooms or not item.room_ratio:
            return item.limit
        fits = int(min(self.rooms[r].capacity for r in rooms) / item.room_ratio + TOLERANCE)
        return min(item.limit, max(item.min_limit, fits))

    def space_needed(self, index: int) -> int:
        """The seats that the class takes up in a room that it shares."""
        item = self.classes[index]
        size = item.limit if item.min_limit is None else item.min_limit
        return math.ceil(size * item.room_ratio - TOLERANCE)

    @cached_property
    def course_of(self) -> dict[int, int]:
        return {c: index for index, course in enumerate(self.courses) for c in course.classes}

    @cached_property
    def has_alternative(self) -> frozenset[int]:
        """The classes that a student of their course could be moved out of."""
        return frozenset(
            c
            for course in self.courses
            for config in course.configs
            for subpart in config.subparts
            for c in subpart.classes
            if (len(subpart.classes) > 1 or len(course.configs) > 1)
            and not self.classes[c].committed
        )

    @cached_property
    def may_share_room(self) -> frozenset[tuple[int, int]]:
        """Pairs of classes, lower index first."""
        sharing = (rule for rule in self.rules if rule.kind in SHARING_KINDS)
        return frozenset(p for rule in sharing for p in combinations(sorted(rule.classes), 2))

    @cached_property
    def taught_by(self) -> list[list[int]]:
        """The classes of each instructor."""
        taught: list[list[int]] = [[] for _ in self.instructors]
        for index, item in enumerate(self.classes):
            for instructor in item.instructors:
                taught[instructor].append(index)
        return taught
