"""The problem of a solve, once closures are past or a repair has moved single meetings.

The search knows one placement a class. So a class with listed weeks still to come stays where it
is, and takes those weeks along. The others keep clear of its moved meetings.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from solver import Placement, Problem, Time
from solver.model import Closure
from solver.scoring.placements import check_placement
from timetabling.domain.dated.faults import NEVER_AT_ONCE, is_real
from timetabling.domain.dated.meetings import Dated, meetings_of, weekly
from timetabling.domain.dated.storing import read_dated
from timetabling.domain.dated.today import usual_since
from timetabling.domain.problems import TermProblem, build_problem, narrowed
from timetabling.models import Department, Term, Timetable


@dataclass(frozen=True, kw_only=True)
class Adapted(TermProblem):
    """Its own scores do not hold for the term: the saved version has to be scored afresh."""

    settled_before: date | None  # for that version
    is_adapted = True


def problem_to_solve(
    term: Term, department: Department | None, start: Timetable | None, as_of: Timetable | None
) -> TermProblem:
    built, today = build_problem(term, as_of=as_of), usual_since(term)
    since = (today - term.first_monday).days if today else 0
    problem = _without_the_past(built.problem, since)
    dated = read_dated(start, built) if start else Dated()
    if start and dated.weeks:
        placed = {c: here for c, here in enumerate(built.load(start).placements) if here}
        problem = _around(problem, placed, replace(dated, settled=max(dated.settled, since)), since)
    if problem is not built.problem:
        settled = max(filter(None, [today, start.settled_before if start else None]), default=None)
        built = Adapted(**vars(replace(built, problem=problem)), settled_before=settled)
    return narrowed(built, department, start) if department else built


def _without_the_past(problem: Problem, since: int) -> Problem:
    """A closure or an absence that is over bars nothing."""
    if not since:
        return problem
    rooms = tuple(
        replace(room, closures=tuple(c for c in room.closures if c.time.meetings >> since))
        for room in problem.rooms
    )
    instructors = tuple(
        replace(one, unavailable=tuple(t for t in one.unavailable if t.meetings >> since))
        for one in problem.instructors
    )
    if (rooms, instructors) == (problem.rooms, problem.instructors):
        return problem
    return replace(problem, rooms=rooms, instructors=instructors)


def _around(problem: Problem, placed: dict[int, Placement], dated: Dated, since: int) -> Problem:
    classes, rooms = list(problem.classes), list(problem.rooms)
    taken: dict[int, list[Time]] = defaultdict(list)
    for c in (c for c in dated.weeks if c in placed and max(dated.weeks[c]) >= since // 7):
        here = placed[c]
        faults = check_placement(problem, c, here)
        if not any(is_real(problem, placed, dated, fault) for fault in faults):
            classes[c] = replace(classes[c], pinned=classes[c].pinned or here)
        usual = {m[:-1] for m in meetings_of(here)} if classes[c].pinned == here else set()
        moved = (m for m in dated.listed(c) if m.date >= since and m[:-1] not in usual)
        for place, _nth in weekly(moved):
            for r in (r for r in place.rooms if rooms[r].exclusive):
                rooms[r] = replace(rooms[r], closures=(*rooms[r].closures, Closure(place.time)))
            for other in _rivals(problem, c):
                taken[other].append(place.time)
    for c, times in taken.items():
        if not classes[c].pinned:
            free = (one for one in classes[c].times if not any(map(one.time.overlaps, times)))
            classes[c] = replace(classes[c], times=tuple(free))
    return replace(problem, classes=tuple(classes), rooms=tuple(rooms))


def _rivals(problem: Problem, c: int) -> set[int]:
    """The classes that cannot meet while this one does."""
    groups = [
        *(problem.taught_by[i] for i in problem.classes[c].instructors),
        *(cohort.classes for cohort in problem.cohorts),
        *(rule.classes for rule in problem.rules if rule.hard and rule.kind in NEVER_AT_ONCE),
    ]
    return {other for group in groups if c in group for other in group} - {c}
