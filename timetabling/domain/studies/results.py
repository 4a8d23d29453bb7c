"""What a study found, by name, so that it outlives the term's rows."""

from dataclasses import asdict
from typing import Any

from solver import Problem
from solver.capacity import Point, Study
from solver.model.time import clock_of

Stored = dict[str, Any]


def numbered(study: Study) -> dict[int, Point]:
    """The baseline is number 0."""
    return {n: point for n, point in enumerate((study.baseline, *study.front)) if point}


def result_of(term: Problem, study: Study) -> Stored:
    points = {n: _point(n, point) for n, point in numbered(study).items()}
    rooms = [room for room in term.rooms if room.exclusive]
    return {
        "stage": study.stage,
        "term_rooms": len(rooms),
        "term_seats": sum(room.capacity for room in rooms),
        "baseline": points.pop(0, None),
        "points": list(points.values()),
        "kept": [
            {"room": term.rooms[one.room].name, "reason": one.reason, "proven": one.proven}
            for one in study.kept
        ],
        "bound": study.bound,
        "greedy_seats": sum(seats * count for seats, count in study.greedy) or None,
        "fewest_proven": study.fewest_proven,
        "impossible": study.impossible,
        "obstacles": list(study.obstacles),
        "on_grid": study.on_grid,
    }


def _point(number: int, point: Point) -> Stored:
    problem, score = point.problem, point.score
    return {
        "number": number,
        "seats": point.seats,
        "rooms": point.rooms,
        "periods": point.periods,
        "ends_at": clock_of(point.ends_at),
        "total": round(point.total, 2),
        "costs": {
            name: round(cost * getattr(problem.weights, name), 2)
            for name, cost in score.costs.items()
        },
        "student_conflicts": len(score.conflicts),
        "broken_rules": max(0, point.faults - len(point.timetable.unplaced)),
        "unseated": point.unseated,
        "proven": point.proven,
        "utilization": point.utilization,
        "profile": [asdict(size) for size in point.profile],
        "given_up": [problem.rooms[r].name for r in point.given_up],
        "unplaced": [
            {
                "name": problem.classes[one.klass].name,
                "reasons": list(one.reasons),
                "certain": one.certain,
            }
            for one in point.unplaced
        ],
    }
