"""What each disruption does to the problem."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import combinations, product

from solver.model import Closure, Placement, Problem, Rule, Time
from solver.model.problem import TOLERANCE
from solver.repair.disruptions import (
    ClassGrown,
    InstructorAway,
    NoOverlap,
    PeriodLost,
    PlacementForbidden,
    Restriction,
    RoomClosed,
    when_of,
)
from solver.repair.frame import Frame

Bans = dict[int, list[tuple[int, Time]]]  # by class: rooms that it may not use, and when


class Effects:
    """A `Problem` cannot keep one class out of a room at one time, so that goes in `bans`.

    `notes` says in words which options each class has lost. `parted` lists new pairs of rivals.
    If it is `too_strict`, the problem rules out some repairs, so searching it whole proves nothing.
    """

    def __init__(self, term: Problem, frame: Frame, twins: Mapping[int, tuple[int, ...]]):
        self.term, self.frame, self.twins, problem = term, frame, twins, frame.problem
        self.classes, self.rooms = list(problem.classes), list(problem.rooms)
        self.instructors, self.rules = list(problem.instructors), list(problem.rules)
        self.bans: Bans = defaultdict(list)
        self.notes: dict[int, list[str]] = defaultdict(list)
        self.parted: list[tuple[int, int]] = []
        self.too_strict = False

    def problem(self) -> Problem:
        return replace(
            self.frame.problem,
            classes=tuple(self.classes),
            rooms=tuple(self.rooms),
            instructors=tuple(self.instructors),
            rules=tuple(self.rules),
        )

    def apply(self, restriction: Restriction) -> None:
        time = when_of(restriction).time(self.term.weeks)
        match restriction:
            case RoomClosed(r):
                room = self.rooms[r]
                self.rooms[r] = replace(room, closures=(*room.closures, Closure(time)))
            case InstructorAway(i):
                person = self.instructors[i]
                self.instructors[i] = replace(person, unavailable=(*person.unavailable, time))
            case PeriodLost():
                for c in range(len(self.classes)):
                    self._drop_times(c, time.overlaps, f"Nothing may meet {time}")
            case PlacementForbidden(classes, place):
                alike = {twin for c in classes for twin in self.twins.get(c, (c,))}
                self._forbid(self._pieces(alike), place, time)
            case NoOverlap(courses, _, also):
                own = {k: {*self.term.courses[k].classes} for k in courses}
                for k, c in also:
                    own[k].add(c)
                self._part(list(map(self._pieces, own.values())), time)
            case ClassGrown(klass, size):
                for c in self._pieces([klass]):
                    self._grow(c, size, time)

    def _pieces(self, classes: Iterable[int]) -> list[int]:
        return [piece for c in sorted(classes) for piece in self.frame.pieces[c]]

    def _drop_times(self, c: int, unwanted: Callable[[Time], bool], note: str) -> None:
        item = self.classes[c]
        kept = tuple(option for option in item.times if not unwanted(option.time))
        if len(kept) < len(item.times) and not item.committed:
            self.classes[c] = replace(item, times=kept)
            self.notes[c].append(note)

    def _forbid(self, classes: list[int], room: int | None, time: Time) -> None:
        for c in classes:
            note = f"{self.classes[c].name} may not meet {time}"
            if room is None:
                self._drop_times(c, time.overlaps, note)
            else:
                self.bans[c].append((room, time))
                self.notes[c].append(f"{note} in room {self.rooms[room].name}")

    def _part(self, courses: list[list[int]], time: Time) -> None:
        """No rule holds on some dates only.

        So a meeting on one of them is bound wherever it goes, and any other may not move to one.
        """
        if not self.frame.lasting:
            homes = self.frame.timetable.placements
            options = (self.classes[c].times for own in courses for c in own)
            self.too_strict |= any(len({time.overlaps(t) for t, _ in own}) > 1 for own in options)
            for own in courses:
                for c in [c for c in own if not _meets(homes[c], time)]:
                    own.remove(c)
                    self._drop_times(c, time.overlaps, "Its course is kept apart on other dates")
        pairs = [pair for one, other in combinations(courses, 2) for pair in product(one, other)]
        self.parted += pairs
        if all(map(self._are_apart, courses)):
            self.rules.append(Rule("NotOverlap", tuple(c for own in courses for c in own)))
        else:
            self.rules += (Rule("NotOverlap", pair) for pair in pairs)

    def _are_apart(self, classes: list[int]) -> bool:
        """Whether they can never overlap anyway, so that one rule can hold them all."""
        taught = [set(self.classes[c].instructors) for c in classes]
        shared = self.frame.problem.may_share_room
        return len(classes) < 2 or (
            bool(set.intersection(*taught)) and shared.isdisjoint(combinations(classes, 2))
        )

    def _grow(self, c: int, size: int, time: Time) -> None:
        item = self.classes[c]
        needed = size * item.room_ratio - TOLERANCE
        small = {r for r, _ in item.rooms if self.rooms[r].capacity < needed}
        self.notes[c].append(f"{item.name} needs a room for {size} students")
        if self.frame.lasting:
            rooms = tuple(option for option in item.rooms if option.room not in small)
            self.classes[c] = replace(item, rooms=rooms, limit=max(size, item.limit))
        else:
            self.bans[c] += ((r, time) for r in sorted(small))


def _meets(place: Placement | None, time: Time) -> bool:
    return place is not None and place.time.overlaps(time)
