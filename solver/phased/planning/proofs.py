"""Why no conflict-free plan exists: by counting seats, or by CP-SAT on a part of the task.

A part has only some of the groups and rules, so what is impossible for it is so for the whole.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solver.model import Placement, Timetable
from solver.phased.planning.cost import over_the_cap
from solver.phased.planning.frame import Demand, Frame
from solver.scoring import Breach, score
from solver.scoring.wording import join

MOST_PART_SIZE = 40_000  # in pairs of a demand's class and a time
MOST_REASONS = 3
WIDENINGS = 3  # each gives three parts


def fixed_faults(frame: Frame) -> Iterator[str]:
    """What is wrong before anything has been chosen."""
    problem = replace(frame.task.problem, students=())
    for item, times in zip(problem.classes, frame.penalties, strict=True):
        if not times:
            yield f"{item.name} has no time at which its lecturers and a room are available"
    for lecturer, taught in zip(problem.instructors, problem.taught_by, strict=True):
        own = {c for c in taught if not problem.classes[c].committed and frame.penalties[c]}
        periods = len({t for c in own for t in frame.penalties[c]})
        if len(own) > periods and own.isdisjoint(c for p in problem.may_share_room for c in p):
            yield f"{lecturer.name} has {len(own)} sections, and time for at most {periods}"
    fixed = Timetable(
        tuple(
            Placement(frame.times[min(times)])
            if len(times) == 1 and not item.room_count
            else item.pinned
            for item, times in zip(problem.classes, frame.penalties, strict=True)
        )
    )
    faults = [v.message for v in score(problem, fixed).broken if v.breach is not Breach.UNPLACED]
    for fault in (*faults, *over_the_cap(frame.task, fixed)):
        yield f"Among the classes that cannot move: {fault}"


def seat_shortages(frame: Frame) -> Iterator[str]:
    """Groups stay whole, so a section of 24 takes four groups of five."""
    problem, sizes = frame.task.problem, defaultdict(list)
    for g, need, choices in frame.demands:
        sizes[need.course, tuple(choices)].append(frame.task.groups[g].size)
    for (course, ways), asking in sizes.items():
        name, least = frame.task.course_name(course), max(asking)
        usable = {c for w in ways for c in frame.ways[w]}
        # Every way takes a class of each subpart, so any one subpart per configuration bounds it.
        configs = [
            [[frame.seats[c] for c in part.classes if c in usable] for part in config.subparts]
            for config in problem.courses[course].configs
        ]
        seats = sum(min(map(sum, parts), default=0) for parts in configs)
        places = sum(min((sum(n // least for n in p) for p in k), default=0) for k in configs)
        if not ways:
            yield f"{name} has no section that can be given a time"
        elif sum(asking) > seats:
            yield f"{name} has {seats} seats for {sum(asking)} students"
        elif (count := asking.count(least)) > places:
            yield f"{name} has room for {places} groups of {least} students, and {count} need it"


def contradictions(
    frame: Frame, missed: Sequence[tuple[int, int]], seconds: float, stopped: Callable[[], bool]
) -> Iterator[str]:
    """Try ever larger parts around the missed courses, and stop at the first size that proves."""
    from solver.phased.planning.exact import ExactModel

    deadline, tried, said = time.monotonic() + seconds, set(), set[str]()
    demands = list(enumerate(frame.demands))
    growing = [_parts(frame, demands, *miss) for miss in missed]
    for _ in range(1 + 3 * WIDENINGS):
        # One part at a time, since thousands of them would outlast the deadline.
        for part in map(next, growing):
            left = deadline - time.monotonic()
            if left <= 0 or stopped() or len(said) == MOST_REASONS:
                return
            if part in tried or model_size(frame, part) > MOST_PART_SIZE:
                continue
            tried.add(part)
            answer = ExactModel(frame, part).solve(min(left, seconds / 3), stopped)
            if answer.proven and answer.layout is None:
                words = _in_words(frame, _core(frame, part, deadline, stopped))
                if words not in said:
                    said.add(words)
                    yield words
        if said:
            return


def _core(
    frame: Frame, part: Sequence[int], deadline: float, stopped: Callable[[], bool]
) -> Sequence[int]:
    """Drop ever shorter runs of demands for as long as the rest stays impossible."""
    from solver.phased.planning.exact import ExactModel

    run = len(part)
    while run > 1:
        run, k = (run + 1) // 2, 0
        while k < len(part):
            if (left := deadline - time.monotonic()) <= 0 or stopped():
                return part
            rest = [*part[:k], *part[k + run :]]
            answer = ExactModel(frame, rest).solve(left / 4, stopped)
            if answer.proven and answer.layout is None:
                part = rest
            else:
                k += run
    return part


def model_size(frame: Frame, demands: Sequence[int]) -> int:
    ways = (w for d in demands for w in frame.demands[d].ways)
    return sum(len(frame.penalties[c]) for w in ways for c in frame.ways[w])


def _parts(
    frame: Frame, demands: list[tuple[int, Demand]], group: int, course: int
) -> Iterator[tuple[int, ...]]:
    """The course; the group; the course's groups; theirs. Each first with the least choice."""

    def is_fixed(ways: list[int]) -> bool:
        return len(ways) == 1 and not any(map(frame.moves, frame.ways[ways[0]]))

    yield tuple(d for d, demand in demands if demand.need.course == course)
    groups, courses = {group}, {course}
    for _ in range(WIDENINGS):
        theirs = [(d, demand) for d, demand in demands if demand.group in groups]
        yield tuple(d for d, k in theirs if is_fixed(k.ways) or k.need.course == course)
        yield tuple(d for d, k in theirs if len(k.ways) == 1 or k.need.course == course)
        yield tuple(d for d, _ in theirs)
        if len(groups) > 1:
            courses |= {k.need.course for _, k in theirs if k.need.subject}
        groups = groups | {k.group for _, k in demands if k.need.course in courses}


def _in_words(frame: Frame, part: Sequence[int]) -> str:
    task, demands = frame.task, [frame.demands[d] for d in part]
    names = list(dict.fromkeys(task.groups[k.group].name for k in demands))
    groups = join([f"“{name}”" for name in names])
    courses = join(list(dict.fromkeys(task.course_name(k.need.course) for k in demands)))
    return f"No choice of times and sections lets the students of {groups} attend {courses}"
