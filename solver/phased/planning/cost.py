"""The cost of a plan in plain Python. The search and the exact model must agree with it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model import Time, Timetable
from solver.phased.planning.results import Sections
from solver.phased.planning.task import Task
from solver.rules.pairs import HALF_HOUR
from solver.scoring.scorer import tidy


class Cost(NamedTuple):
    isolated: int
    mix: int
    total: float


def adjoin(a: Time, b: Time, starts: Sequence[int] = ()) -> bool:
    """Whether one follows the other in the next period, or after less than half an hour."""
    if a == b or not a.shares_a_date(b) or a.gap(b) < 0:
        return False
    following = min((start for start in starts if start >= min(a.end, b.end)), default=None)
    return a.gap(b) < HALF_HOUR or following == max(a.start, b.start)


def isolated_lectures(times: Sequence[Time], starts: Sequence[int] = ()) -> int:
    return sum(not any(adjoin(a, b, starts) for b in times) for a in times)


def cost_of(task: Task, timetable: Timetable, sections: Sections) -> Cost:
    """Isolated lectures count once per group, and second subjects once per section."""
    isolated, seconds = 0, defaultdict(set)
    for group, classes in zip(task.groups, sections, strict=True):
        times = [p.time for c in classes if (p := timetable.placements[c])]
        isolated += isolated_lectures(times, task.starts)
        needs = {need.course: need for need in group.needs}
        for c in classes:
            seconds[c].update(group.second_subjects(needs[task.problem.course_of[c]]))
    mix = sum(map(len, seconds.values()))
    return Cost(isolated, mix, tidy(task.alpha * isolated + task.beta * mix))


def missed_courses(task: Task, sections: Sections) -> Iterator[tuple[int, int]]:
    for g, (group, classes) in enumerate(zip(task.groups, sections, strict=True)):
        taken = {task.problem.course_of[c] for c in classes}
        yield from ((g, need.course) for need in group.needs if need.course not in taken)


def loads(task: Task, sections: Sections) -> list[int]:
    """The students in each class."""
    load = [0] * len(task.problem.classes)
    for group, classes in zip(task.groups, sections, strict=True):
        for c in classes:
            load[c] += group.size
    return load


def over_the_cap(task: Task, timetable: Timetable) -> Iterator[str]:
    for course in task.problem.courses:
        if task.cap is None or len(course.classes) <= task.cap:
            continue
        times = [p.time for c in course.classes if (p := timetable.placements[c])]
        for time in times:
            running = [t.meetings for t in times if t.start <= time.start < t.end]
            dates = range(time.meetings.bit_length())
            if any(sum(m >> date & 1 for m in running) > task.cap for date in dates):
                yield f"{course.name} has more sections at once than the cap of {task.cap}"
                break
