"""A timetable's headline figures. No database is used.

The counts are table 2 of Müller and Rudová (2012), and the satisfactions figure 7 of Müller's
*University Course Timetabling: Solver Evolution*.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import comb
from typing import NamedTuple

import solver
from solver import Breach, Problem, Request, Timetable
from solver.rules import KINDS
from solver.rules.whole import SEQUENCE_KINDS
from solver.scoring.distribution import excess, rule_cost
from solver.scoring.placements import Placed, option_penalties

Span = tuple[float, float, float]  # a penalty: the best possible, the actual, the worst


@dataclass(frozen=True, kw_only=True)
class Figures:
    """`core_` figures leave optional courses out. Shares are percentages, or None if undefined."""

    courses: int
    core_courses: int
    classes: int
    core_classes: int
    enrollments: float
    core_enrollments: float
    conflicts: float
    core_conflicts: float
    conflict_share: float | None
    core_conflict_share: float | None
    time_satisfaction: float | None
    room_satisfaction: float | None
    distribution_satisfaction: float | None


class Clash(NamedTuple):
    """One student's part in a conflict. `core` says that neither course is optional for them."""

    student: int
    seats: float
    core: bool


def figures_of(
    problem: Problem, timetable: Timetable, score: solver.Score | None = None
) -> Figures:
    """Conflicts count students in full, whatever they weigh in the cost."""
    score = score or solver.score(problem, timetable)
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    requests = [request for student in problem.students for request in student.requests]
    core = [request for request in requests if _is_core(request)]
    optional = {request.course for request in requests} - {request.course for request in core}
    clashes = [clash for conflict in score.conflicts for clash in clashes_in(problem, conflict)]
    enrollments, core_enrollments = (sum(r.weight for r in some) for some in (requests, core))
    conflicts = sum(clash.seats for clash in clashes)
    core_conflicts = sum(clash.seats for clash in clashes if clash.core)
    times, rooms = _option_spans(problem, placed)
    return Figures(
        courses=len(problem.courses),
        core_courses=len(problem.courses) - len(optional),
        classes=len(problem.classes),
        core_classes=len(problem.classes) - sum(len(problem.courses[c].classes) for c in optional),
        enrollments=round(enrollments, 6),
        core_enrollments=round(core_enrollments, 6),
        conflicts=round(conflicts, 6),
        core_conflicts=round(core_conflicts, 6),
        conflict_share=100 * conflicts / enrollments if enrollments else None,
        core_conflict_share=100 * core_conflicts / core_enrollments if core_enrollments else None,
        time_satisfaction=_satisfaction(times.values()),
        room_satisfaction=_satisfaction(rooms.values()),
        distribution_satisfaction=_satisfaction(_rule_spans(problem, placed)),
    )


def clashes_in(problem: Problem, conflict: solver.StudentConflict) -> Iterator[Clash]:
    courses = {problem.course_of.get(c) for c in conflict.classes}
    for index in conflict.students:
        requests = [r for r in problem.students[index].requests if r.course in courses]
        seats = sum(r.weight for r in requests) / len(requests) if requests else 1
        yield Clash(index, seats, all(map(_is_core, requests)))


def students_in(problem: Problem, conflict: solver.StudentConflict) -> float:
    """A student counts in full, even where an optional course lessens the cost."""
    return sum(clash.seats for clash in clashes_in(problem, conflict))


def count_conflicts(problem: Problem, score: solver.Score) -> dict[str, float]:
    counts = dict.fromkeys(("all", "overlap", "distance", "hard", "avoidable"), 0.0)
    for conflict in score.conflicts:
        students = students_in(problem, conflict)
        counts["all"] += students
        counts["distance" if conflict.by_distance else "overlap"] += students
        counts["avoidable" if conflict.avoidable else "hard"] += students
    return {name: round(count, 6) for name, count in counts.items()}


def losses_of(
    problem: Problem, timetable: Timetable, score: solver.Score
) -> dict[int, dict[str, float]]:
    """What each class takes from each satisfaction. Classes that break a rule share its penalty."""
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    losses: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name, spans in zip(("time", "room"), _option_spans(problem, placed), strict=True):
        for c, (best, actual, _worst) in spans.items():
            if actual > best:
                losses[c][name] = actual - best
    for item in score.penalised:
        rule = item.subject if item.breach == Breach.RULE else None
        if rule is not None and KINDS[problem.rules[rule].kind].criterion == "distribution":
            for c in item.classes:
                losses[c]["distribution"] += (item.penalty or 0) / len(item.classes)
    return losses


def _is_core(request: Request) -> bool:
    return request.importance >= 1


def _satisfaction(spans: Iterable[Span]) -> float | None:
    """100 with everything at its best, and 0 with everything at its worst."""
    room_to_lose = lost = 0.0
    for best, actual, worst in spans:
        room_to_lose += worst - best
        lost += min(max(actual, best), worst) - best
    return 100 * (1 - lost / room_to_lose) if room_to_lose else None


def _option_spans(problem: Problem, placed: Placed) -> tuple[dict[int, Span], dict[int, Span]]:
    """By class. A time or a room that is not allowed counts as the worst one that is."""
    times, rooms = {}, {}
    for c, here in placed.items():
        item = problem.classes[c]
        if item.committed:
            continue
        time, room = option_penalties(problem, c, here)
        if penalties := [option.penalty for option in item.times]:
            allowed = any(option.time == here.time for option in item.times)
            times[c] = min(penalties), time if allowed else max(penalties), max(penalties)
        if count := item.room_count:
            penalties = sorted(option.penalty for option in item.rooms)
            allowed = sum(option.room in here.rooms for option in item.rooms) == count
            worst = sum(penalties[-count:])
            rooms[c] = sum(penalties[:count]), room if allowed else worst, worst
    return times, rooms


def _rule_spans(problem: Problem, placed: Placed) -> Iterator[Span]:
    """Rules are kept pair by pair. A limit on a whole set has no pairs, and is kept or not."""
    for rule in problem.rules:
        kind = KINDS[rule.kind]
        if not rule.penalty or kind.criterion != "distribution":
            continue
        members = [c for c in rule.classes if c in placed]
        others = sum(problem.classes[c].committed for c in members)
        if kind.pair or rule.kind in SEQUENCE_KINDS:
            parts = comb(len(members), 2) - comb(others, 2)
        else:
            parts = len(members) - others if kind.single else int(len(members) > others)
        broken = excess(problem, rule, placed)
        lost = rule.penalty * broken if rule_cost(problem, rule, broken) else 0
        yield 0, lost, rule.penalty * parts
