"""Why no conflict-free plan exists: by counting seats, or by CP-SAT on a part of the task.

A part has only some of the groups and rules, so what is impossible for it is so for the whole.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from solver.phased.planning.frame import Frame
from solver.scoring.wording import join

MOST_PART_SIZE = 40_000  # in pairs of a demand's class and a time
MOST_REASONS = 3


def seat_shortages(frame: Frame) -> Iterator[str]:
    """Groups stay whole, so a section of 24 takes four groups of five."""
    problem, sizes = frame.task.problem, defaultdict(list)
    for g, need, ways in frame.demands:
        sizes[need.course, tuple(ways)].append(frame.task.groups[g].size)
    for (course, ways), asking in sizes.items():
        name, least = problem.courses[course].name, max(asking)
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
            yield f"{name} has room for {places} quanta of {least} students, and {count} need it"


def contradictions(
    frame: Frame, missed: Sequence[tuple[int, int]], seconds: float, stopped: Callable[[], bool]
) -> Iterator[str]:
    """Try ever larger parts around the missed courses, and stop at the first size that proves."""
    from solver.phased.planning.exact import ExactModel

    deadline, tried, found = time.monotonic() + seconds, set(), 0
    for parts in zip(*(_parts(frame, *miss) for miss in missed), strict=True):
        for part in parts:
            left = deadline - time.monotonic()
            if left <= 0 or stopped() or found == MOST_REASONS:
                return
            if part in tried or model_size(frame, part) > MOST_PART_SIZE:
                continue
            tried.add(part)
            answer = ExactModel(frame, part).solve(min(left, seconds / 3), stopped)
            if answer.proven and answer.layout is None:
                found += 1
                yield _in_words(frame, part)
        if found:
            return


def model_size(frame: Frame, demands: Sequence[int]) -> int:
    ways = (w for d in demands for w in frame.demands[d].ways)
    return sum(len(frame.penalties[c]) for w in ways for c in frame.ways[w])


def _parts(frame: Frame, group: int, course: int) -> Iterator[tuple[int, ...]]:
    """The course; the group; the course's groups; theirs. Each first without choices of section."""
    demands = list(enumerate(frame.demands))
    yield tuple(d for d, demand in demands if demand.need.course == course)
    groups, courses = {group}, {course}
    for _ in range(3):
        theirs = [(d, demand) for d, demand in demands if demand.group in groups]
        yield tuple(d for d, k in theirs if len(k.ways) == 1 or k.need.course == course)
        yield tuple(d for d, _ in theirs)
        if len(groups) > 1:
            courses |= {k.need.course for _, k in theirs if k.need.subject}
        groups = groups | {k.group for _, k in demands if k.need.course in courses}


def _in_words(frame: Frame, part: Sequence[int]) -> str:
    task, demands = frame.task, [frame.demands[d] for d in part]
    groups = join(list(dict.fromkeys(task.groups[k.group].name for k in demands)))
    courses = join(list(dict.fromkeys(task.problem.courses[k.need.course].name for k in demands)))
    return f"No choice of times and sections lets {groups} attend {courses}"
