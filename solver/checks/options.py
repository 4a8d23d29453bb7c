"""Each class on its own: the times and rooms that are left to it, whatever the others do."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import islice

from solver.checks.fault import Check, Fault, Subject
from solver.model import Problem, Time
from solver.scoring.wording import join, room_names


class Options:
    """`times` and `rooms` hold what each class can really use. A pinned class has its pin."""

    def __init__(self, problem: Problem):
        self.problem = problem
        self.is_closed = cache(lambda r, time, owner: problem.rooms[r].is_closed(time, owner))
        self.avoided: dict[int, set[int]] = defaultdict(set)
        for rule in problem.rules:
            if rule.hard and rule.kind == "AvoidRooms":
                for c in rule.classes:
                    self.avoided[c].update(rule.parameters)
        self.rooms = [
            list(item.pinned.rooms if item.pinned else self.unavoided(c))
            for c, item in enumerate(problem.classes)
        ]

    @cached_property
    def times(self) -> list[list[Time]]:
        return [
            [item.pinned.time]
            if item.pinned
            else [t for t, _ in item.times if not self.away(c, t) and self.has_rooms(c, t, rooms)]
            for c, (item, rooms) in enumerate(zip(self.problem.classes, self.rooms, strict=True))
        ]

    def unavoided(self, c: int) -> list[int]:
        item = self.problem.classes[c]
        return [r for r, _ in item.rooms if item.room_count and r not in self.avoided[c]]

    def away(self, c: int, time: Time) -> list[str]:
        """The names of the class's instructors who cannot teach then."""
        instructors = (self.problem.instructors[i] for i in self.problem.classes[c].instructors)
        return [one.name for one in instructors if any(map(time.overlaps, one.unavailable))]

    def has_rooms(self, c: int, time: Time, rooms: list[int]) -> bool:
        item = self.problem.classes[c]
        open_rooms = (r for r in rooms if not self.is_closed(r, time, item.department))
        return len(list(islice(open_rooms, item.room_count))) == item.room_count


def option_faults(options: Options) -> Iterator[Fault]:
    for c, item in enumerate(options.problem.classes):
        if item.pinned:
            continue
        too_few_rooms = len(options.rooms[c]) < item.room_count
        if too_few_rooms:
            yield _no_room(options, c)
        if not item.times:
            yield Fault(Check.TIMES, f"{item.name} has no allowed time", "Give it a time.", (c,))
        elif not options.times[c] and not too_few_rooms:
            yield _no_usable_time(options, c)
        elif not any(time.meetings for time, _ in item.times):
            message = f"{item.name} never meets: none of its days is a teaching day"
            yield Fault(Check.TIMES, message, "Give it other days or dates.", (c,), error=False)


def _no_room(options: Options, c: int) -> Fault:
    item, left = options.problem.classes[c], len(options.rooms[c])
    message = f"{item.name} has no suitable room"
    if left:
        message = f"{item.name} needs {item.room_count} rooms at once, and has only {left}"
    if len(item.rooms) < item.room_count:
        return Fault(Check.ROOMS, message, "Allow it more rooms.", (c,))
    avoided = room_names(options.problem, [r for r, _ in item.rooms if r in options.avoided[c]])
    message += f": a rule keeps it out of {avoided}"
    rules: tuple[Subject, ...] = tuple(
        ("rule", index)
        for index, rule in enumerate(options.problem.rules)
        if rule.hard and rule.kind == "AvoidRooms" and c in rule.classes
    )
    remedy = "Relax that rule, or allow it another room."
    return Fault(Check.ROOMS, message, remedy, (c,), subjects=rules)


def _no_usable_time(options: Options, c: int) -> Fault:
    item = options.problem.classes[c]
    absent = [options.away(c, time) for time, _ in item.times]
    causes, remedies = [], ["Allow it more times"]
    subjects: list[Subject] = []
    if names := list(dict.fromkeys(name for away in absent for name in away)):
        causes.append(f"{'one of ' if names[1:] else ''}{join(names)} cannot teach")
        remedies.append("change the instructor or the absence")
        subjects += (("absence", i) for i in item.instructors)
    if not all(absent):
        rooms = room_names(options.problem, options.rooms[c])
        causes.append(f"its rooms ({rooms}) are closed or kept for another department")
        remedies.append("open a room to it")
        subjects += (("closure", r) for r in options.rooms[c])
    message = f"{item.name} has no usable time: whenever it may meet, {', or '.join(causes)}"
    return Fault(Check.TIMES, message, f"{', or '.join(remedies)}.", (c,), subjects=tuple(subjects))
