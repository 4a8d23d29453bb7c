"""Instructors, cohorts and rooms that are asked for more hours than they have."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from solver.checks.fault import Check, Fault, Subject
from solver.checks.options import Options
from solver.checks.spans import Span, spans_of, union
from solver.model import Problem, Rule
from solver.model.time import SLOTS_PER_DAY, mask_of
from solver.rules.kind import duration
from solver.scoring.wording import class_names, room_names, rule_sentence

WHOLE_DAY = (1 << SLOTS_PER_DAY) - 1
MOST_WINDOWS = 8
MOST_CLASSES_FOR_WINDOWS = 150


class Overload(NamedTuple):
    classes: tuple[int, ...]
    needed: int
    available: int
    span: Span

    def words(self, problem: Problem) -> str:
        return (
            f"{class_names(problem, self.classes)} need {duration(self.needed)} {self.span.words}, "
            f"and their allowed times leave {duration(self.available)}"
        )


def hours_faults(options: Options) -> Iterator[Fault]:
    problem, hours = options.problem, _Hours(options)
    for subject, words, classes, remedy in attended_together(problem):
        if found := hours.of_people(classes):
            message = f"{words}: {found.words(problem)}"
            remedy = f"Allow them more times, or {remedy}."
            yield Fault(Check.HOURS, message, remedy, found.classes, subjects=(subject,))
    for index, rule in enumerate(problem.rules):
        if rule.hard and rule.kind == "MaxDayLoad" and (found := hours.of_days(rule)):
            message = f"{rule_sentence(problem, rule)}: {found.words(problem)} within that limit"
            remedy = "Raise the limit, only prefer it, or allow them more days."
            yield Fault(Check.HOURS, message, remedy, found.classes, subjects=(("rule", index),))
    for rooms, found in hours.of_rooms():
        which = f"Room {room_names(problem, rooms)} has"
        if len(rooms) > 1:
            which = f"Rooms {room_names(problem, rooms)} have"
        message = f"{which} too few hours for classes with no other room: {found.words(problem)}"
        remedy = "Allow them other rooms or more times, or open a room for longer."
        subjects: tuple[Subject, ...] = tuple(("closure", r) for r in rooms)
        yield Fault(Check.HOURS, message, remedy, found.classes, subjects=subjects)


def attended_together(problem: Problem) -> Iterator[tuple[Subject, str, Sequence[int], str]]:
    for i, taught in enumerate(problem.taught_by):
        words = f"{problem.instructors[i].name} has too few hours to teach in"
        yield ("absence", i), words, taught, "give one to someone else"
    for i, cohort in enumerate(problem.cohorts):
        words = f"{cohort.name} has too few hours"
        yield ("cohort", i), words, cohort.classes, "take one out of the cohort"
    for i, rule in enumerate(problem.rules):
        if rule.hard and rule.kind in ("NotOverlap", "SameAttendees"):
            yield ("rule", i), rule_sentence(problem, rule), rule.classes, "relax the rule"


class _Hours:
    def __init__(self, options: Options):
        self.options, self.problem = options, options.problem
        self.spans = spans_of(options)
        self.partners = defaultdict(set)
        for a, b in self.problem.may_share_room:
            self.partners[a].add(b)
            self.partners[b].add(a)
        self.committed_in = defaultdict(list)
        for c, item in enumerate(self.problem.classes):
            for r in options.rooms[c] if item.committed else ():
                self.committed_in[r].append(c)
        self.closed = cache(self._closed)

    def rivals(self, classes: Sequence[int]) -> list[int]:
        """Those of our own classes that can be placed, with one of any that may meet together."""
        kept: dict[int, None] = {}
        for c in classes:
            placeable = self.options.times[c] and not self.problem.classes[c].committed
            if placeable and kept.keys().isdisjoint(self.partners.get(c, ())):
                kept[c] = None
        return list(kept)

    def taken(self, span: Span, classes: Sequence[int]) -> int:
        """The slots that other departments' classes keep from everyone else."""
        committed = (c for c in classes if self.problem.classes[c].committed)
        return union(span.needs[c].slots for c in committed if c not in self.partners)

    def _closed(self, span: Span, r: int, departments: frozenset[str]) -> int:
        closures = (c for c in self.problem.rooms[r].closures if c.open_to not in departments)
        closed = union(span.slots_of(closure.time) for closure in closures)
        return closed | self.taken(span, self.committed_in[r])

    def of_people(self, classes: Sequence[int]) -> Overload | None:
        def available(span: Span, slots: int) -> int:
            return (slots & ~self.taken(span, classes)).bit_count()

        return self.overload(dict.fromkeys(self.rivals(classes), 1), available)

    def of_days(self, rule: Rule) -> Overload | None:
        """Each date on which one of the classes can meet offers the rule's daily limit."""

        def available(_span: Span, slots: int) -> int:
            starts = range(0, slots.bit_length(), SLOTS_PER_DAY)
            return rule.parameters[0] * sum(slots >> start & WHOLE_DAY > 0 for start in starts)

        return self.overload(dict.fromkeys(self.rivals(rule.classes), 1), available)

    def of_rooms(self) -> Iterator[tuple[list[int], Overload]]:
        """Each set of rooms that some class is kept to, smallest first, and then all rooms."""
        problem, confined = self.problem, defaultdict(list)
        for c, rooms in enumerate(self.options.rooms):
            if rooms and all(problem.rooms[r].exclusive for r in rooms):
                confined[mask_of(rooms)].append(c)
        reported: list[int] = []
        for mask in sorted({*confined, union(confined)}, key=int.bit_count):
            if any(mask & earlier == earlier for earlier in reported):
                continue
            within = self.rivals(
                [c for own in confined if own & mask == own for c in confined[own]]
            )
            rooms = [r for r in range(len(problem.rooms)) if mask >> r & 1]
            departments = frozenset(problem.classes[c].department for c in within)
            counts = {c: problem.classes[c].room_count for c in within}
            if found := self.overload(counts, partial(self._room_slots, rooms, departments)):
                reported.append(mask)
                yield rooms, found

    def _room_slots(
        self, rooms: list[int], departments: frozenset[str], span: Span, slots: int
    ) -> int:
        return sum((slots & ~self.closed(span, r, departments)).bit_count() for r in rooms)

    def overload(
        self, counts: dict[int, int], available: Callable[[Span, int], int]
    ) -> Overload | None:
        """Try the times that several classes are kept to, such as mornings, and then all times."""
        if all(self.problem.classes[c].pinned for c in counts):
            return None
        for span in self.spans:
            needs = {c: need for c in counts if (need := span.needs[c]).least}
            windows = Counter(need.slots for need in needs.values())
            common = windows.most_common(MOST_WINDOWS * (len(needs) <= MOST_CLASSES_FOR_WINDOWS))
            for window in dict.fromkeys([*(slots for slots, _ in common), union(windows)]):
                inside = tuple(c for c, need in needs.items() if need.slots | window == window)
                if all(self.problem.classes[c].pinned for c in inside):
                    continue  # the check of pins says more
                needed = sum(needs[c].least * counts[c] for c in inside)
                if needed > (free := available(span, window)):
                    return Overload(tuple(sorted(inside)), needed, free, span)
        return None
