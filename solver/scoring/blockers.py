"""Why a class is unplaced: what rules out its times and rooms in the timetable as it stands."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, islice
from random import Random
from time import monotonic

from solver.model import Placement, Problem, Rule, Time, Timetable
from solver.rules import KINDS
from solver.scoring.distribution import excess
from solver.scoring.people import check_instructor
from solver.scoring.placements import check_room
from solver.scoring.report import Blocker
from solver.scoring.wording import class_names, rule_sentence

PLACEMENTS_TRIED = 12_000  # over all unplaced classes; beyond that, a sample
MOST_BLOCKERS = 8
FREE = "A time and a room are free for it"

Reason = tuple[str, tuple[int, ...]]  # the words, and the classes in the way


def find_blockers(
    problem: Problem,
    timetable: Timetable,
    evictions: Callable[[int, int], int],
    seconds: float = math.inf,
) -> dict[int, tuple[Blocker, ...]]:
    """Every class gets at least one placement tried, however few the seconds."""
    unplaced = timetable.unplaced
    if not unplaced:
        return {}
    finder, tries = _Finder(problem, timetable), max(1, PLACEMENTS_TRIED // len(unplaced))
    return {c: finder.explain(c, tries, seconds / len(unplaced), evictions) for c in unplaced}


class _Finder:
    def __init__(self, problem: Problem, timetable: Timetable):
        self.problem = problem
        self.placed = {c: here for c, here in enumerate(timetable.placements) if here}
        self.load = Counter(c for given in timetable.enrollments for c in given)
        self.occupants: dict[int, list[int]] = defaultdict(list)
        for c, here in self.placed.items():
            for r in here.rooms:
                self.occupants[r].append(c)
        self.rules: dict[int, list[Rule]] = defaultdict(list)
        for rule in (rule for rule in problem.rules if rule.hard):
            for c in rule.classes:
                self.rules[c].append(rule)
        self.cohorts: dict[int, dict[int, str]] = defaultdict(dict)
        unplaced = set(timetable.unplaced)
        for cohort in reversed(problem.cohorts):
            for c in unplaced.intersection(cohort.classes):
                self.cohorts[c].update(dict.fromkeys(cohort.classes, cohort.name))

    def explain(
        self, c: int, tries: int, seconds: float, evictions: Callable[[int, int], int]
    ) -> tuple[Blocker, ...]:
        item = self.problem.classes[c]
        if not item.times:
            return (Blocker("It has no allowed time", (), 1),)
        rooms = sorted(r for r, _ in item.rooms)
        if len(rooms) < item.room_count:
            message = f"It needs {item.room_count} room(s), and {len(rooms)} suit it"
            return (Blocker(message, (), 1),)
        spaces = list(islice(combinations(rooms, item.room_count), 100))
        total = len(item.times) * len(spaces)
        deadline, tried = monotonic() + seconds, 0
        blocked: Counter[str] = Counter()
        culprits: dict[str, set[int]] = defaultdict(set)
        for k in Random(c).sample(range(total), min(total, tries)):
            if tried and monotonic() > deadline:
                break
            tried += 1
            self.placed[c] = Placement(item.times[k // len(spaces)].time, spaces[k % len(spaces)])
            reasons = list(self.reasons(c))
            del self.placed[c]
            reasons = reasons or [(FREE, ())]
            blocked.update({message for message, _ in reasons})
            for message, others in reasons:
                culprits[message].update(other for other in others if other != c)
        worst = sorted(blocked, key=lambda words: (words != FREE, -blocked[words], words))
        return tuple(
            Blocker(
                message,
                tuple(sorted(culprits[message])),
                blocked[message] / tried,
                sum(evictions(c, other) for other in culprits[message]),
            )
            for message in worst[:MOST_BLOCKERS]
        )

    def reasons(self, c: int) -> Iterator[Reason]:
        problem, placed, here = self.problem, self.placed, self.placed[c]
        yield from self.room_reasons(c, here.time)
        for i in problem.classes[c].instructors:
            instructor = problem.instructors[i]
            if any(map(here.time.overlaps, instructor.unavailable)):
                yield f"{instructor.name} is not available", ()
            for other in problem.taught_by[i]:
                if other != c and other in placed:
                    found = check_instructor(problem, placed, i, (min(c, other), max(c, other)))
                    if found and found.penalty is None:
                        yield f"{instructor.name} is teaching, or too far away", (other,)
        for other, name in self.cohorts[c].items():
            if other != c and other in placed and not problem.can_attend_both(here, placed[other]):
                yield f"{name} has another class, or is too far away", (other,)
        for rule in self.rules[c]:
            if others := self.broken_with(c, rule):
                yield rule_sentence(problem, rule), others

    def room_reasons(self, c: int, time: Time) -> Iterator[Reason]:
        problem, item, rooms = self.problem, self.problem.classes[c], self.placed[c].rooms
        if problem.seats(c, rooms) < min(item.limit, self.load[c]):
            yield f"The room is too small for the students of {class_names(problem, (c,))}", ()
        for r in rooms:
            if problem.rooms[r].is_closed(time, item.department):
                yield "The room is closed, or kept for another department", ()
            inside = [
                other for other in self.occupants[r] if self.placed[other].time.overlaps(time)
            ]
            if inside and problem.rooms[r].exclusive:
                clashes = check_room(problem, self.placed, r, sorted([c, *inside]))
                yield from (("The room is taken", v.classes) for v in clashes if c in v.classes)

    def broken_with(self, c: int, rule: Rule) -> tuple[int, ...]:
        """The classes with which the class breaks the rule; none if it does not."""
        holds, placed = KINDS[rule.kind].pair, self.placed
        if holds is None:
            return rule.classes if excess(self.problem, rule, placed) else ()
        at = rule.classes.index(c)
        pairs = [(other, c) for other in rule.classes[:at]] + [
            (c, o) for o in rule.classes[at + 1 :]
        ]
        return tuple(
            a + b - c
            for a, b in pairs
            if a in placed and b in placed
            if not holds(self.problem, placed[a], placed[b], *rule.parameters)
        )
