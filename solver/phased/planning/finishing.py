"""The general search adds what the kernel does not know: rooms, other rules, real students.

Each group's sections become a cohort, so they stay free of clashes and within walking distance.
"""

from collections.abc import Iterator
from dataclasses import replace

from solver.model import Class, Cohort, Problem, Time, TimeOption, Timetable
from solver.phased.planning.cost import loads, over_the_cap
from solver.phased.planning.results import Sections
from solver.phased.planning.searching import Effort
from solver.phased.planning.task import Task
from solver.scoring import score
from solver.search.control import Stop
from solver.search.run import solve

MOVE_PENALTY = 1000  # above any preference: a class leaves its time only to let another in
STEPS_A_CLASS = 20_000
LEAST_SECONDS = 0.2


def has_more_to_decide(problem: Problem) -> bool:
    return bool(problem.students) or any(c.room_count and not c.pinned for c in problem.classes)


def broken_rules(task: Task, timetable: Timetable) -> tuple[str, ...]:
    scored = score(replace(task.problem, students=()), Timetable(timetable.placements))
    return (*(violation.message for violation in scored.broken), *over_the_cap(task, timetable))


def finish(task: Task, draft: Timetable, sections: Sections, effort: Effort) -> Timetable:
    """First with the times held. If that leaves classes out, the others may make way."""
    problem = task.problem
    steps = STEPS_A_CLASS * (len(problem.classes) + len(problem.students))
    cohorts = [*(classes for classes in dict.fromkeys(sections)), *_lanes(task, draft)]
    joined = (*problem.cohorts, *(Cohort("", "", classes=k) for k in cohorts if len(k) > 1))
    load, best = loads(task, sections), None
    for held in (True, False):
        classes = tuple(
            _narrowed(problem, c, here and here.time, load[c], held)
            for c, here in enumerate(draft.placements)
        )
        seconds = max(LEAST_SECONDS, effort.seconds(0.45 if held else 0.9, 0))
        stop = Stop(
            seconds=None if effort.deadline is None else seconds,
            iterations=min(steps, effort.iterations or steps),
            requested=effort.stopped,
        )
        weights = replace(problem.weights, time=problem.weights.time or 1)
        derived = replace(problem, classes=classes, cohorts=joined, weights=weights)
        found = solve(derived, stop, seed=effort.seed, threads=effort.threads, start=best).timetable
        if best is None or len(found.unplaced) < len(best.unplaced):
            best = found
        if not best.unplaced:
            break
    assert best
    return best


def _narrowed(problem: Problem, c: int, time: Time | None, load: int, held: bool) -> Class:
    item = problem.classes[c]
    if item.pinned:
        return item
    times = tuple(
        TimeOption(t, 0 if t == time else MOVE_PENALTY + penalty)
        for t, penalty in item.times
        if t == time or not held
    )
    rooms = tuple(option for option in item.rooms if problem.seats(c, (option.room,)) >= load)
    return replace(item, times=times, rooms=rooms if item.room_count else item.rooms)


def _lanes(task: Task, draft: Timetable) -> Iterator[tuple[int, ...]]:
    """No rule says the cap, but `cap` sets of sections that each never overlap keep it."""
    for course in task.problem.courses:
        if task.cap is None or len(course.classes) <= task.cap:
            continue
        lanes: list[dict[int, Time]] = [{} for _ in range(task.cap)]
        timed = [(c, here.time) for c in course.classes if (here := draft.placements[c])]
        for c, time in sorted(timed, key=lambda pair: pair[1].start):
            lane = min(lanes, key=lambda k: (sum(map(time.overlaps, k.values())), len(k)))
            lane[c] = time
        yield from map(tuple, lanes)


def still_attended(task: Task, timetable: Timetable, sections: Sections) -> Sections:
    """A group leaves a course in which a class is unplaced, or cannot be reached."""
    problem, placements, kept = task.problem, timetable.placements, []
    for classes in sections:
        lost: set[int] = set()
        for k, c in enumerate(classes):
            here = placements[c]
            others = (placements[e] for e in classes[:k] if problem.course_of[e] not in lost)
            if not here or not all(problem.can_attend_both(here, p) for p in others if p):
                lost.add(problem.course_of[c])
        kept.append(tuple(c for c in classes if problem.course_of[c] not in lost))
    return tuple(kept)
