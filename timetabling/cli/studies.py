"""A capacity study as JSON, and in words."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from solver import Problem
from solver.capacity import Minimize, Point, Scenario, Study
from solver.model.time import clock_of
from solver.scoring.wording import counted

Report = dict[str, Any]
MOST_UNPLACED = 20


def entry(term: Problem, point: Point) -> Report:
    return {
        "seats": point.seats,
        "rooms": point.rooms,
        "periods": point.periods,
        "ends_at": clock_of(point.ends_at),
        "hard": point.score.hard,
        "unseated": point.unseated,
        "total": point.total,
        "costs": point.score.costs,
        "proven": point.proven,
        "utilization": point.utilization,
        "profile": [asdict(size) for size in point.profile],
        "given_up": [term.rooms[r].name for r in point.given_up],
        "unplaced": [
            {"class": term.classes[one.klass].name, "reasons": one.reasons, "certain": one.certain}
            for one in point.unplaced
        ],
    }


def report_of(term: Problem, question: Minimize | Scenario, study: Study) -> Report:
    report: Report = {
        "front": [entry(term, point) for point in study.front],
        "on_grid": study.on_grid,
        "impossible": study.impossible,
        "obstacles": study.obstacles,
    }
    if isinstance(question, Scenario):
        kept = [
            {"room": term.rooms[one.room].name, "reason": one.reason, "proven": one.proven}
            for one in study.kept
        ]
        return report | {"baseline": study.baseline and entry(term, study.baseline), "kept": kept}
    return report | {
        question.what: report["front"][0][question.what] if study.front else None,
        "proven": study.fewest_proven,
        "bound": study.bound,
        "greedy": [{"seats": seats, "rooms": rooms} for seats, rooms in study.greedy],
    }


def in_words(report: Report, question: Minimize | Scenario) -> Iterator[str]:
    if isinstance(question, Scenario):
        yield from _scenario(report)
    elif report["front"]:
        verdict = "proven" if report["proven"] else f"not proven; at least {report['bound']}"
        unit = "" if report["on_grid"] or question.what == "seats" else " of five minutes a day"
        yield f"Fewest {question.what}: {report[question.what]}{unit} ({verdict})"
        if greedy := report["greedy"]:
            yield f"Greedy bound: {sum(size['seats'] * size['rooms'] for size in greedy)} seats"
        for point in report["front"]:
            proven = " (proven)" if point["proven"] and question.against else ""
            yield _line(report, point, with_cost=question.against == "quality") + proven
            yield from _file(point)
        yield from _profile(report["front"][0])
    yield from report["obstacles"]


def _line(report: Report, point: Report, with_cost: bool = True) -> str:
    hours = (
        counted(point["periods"], "period") if report["on_grid"] else f"until {point['ends_at']}"
    )
    cost = f", cost {point['total']}" if with_cost else ""
    lack = f", {counted(point['unseated'], 'student')} without a seat" if point["unseated"] else ""
    return f"{point['seats']} seats in {counted(point['rooms'], 'room')}, {hours}{lack}{cost}"


def _file(point: Report) -> Iterator[str]:
    if "file" in point:
        yield f"  {point['file']} solves {point['problem']}"


def _profile(point: Report) -> Iterator[str]:
    yield f"Rooms of the first point, with {point['utilization']:.0%} of their seat hours in use:"
    yield "  Seats  Rooms  Classes    Use  Overcapacity"
    for size in point["profile"]:
        use, over = ("-" if size[k] is None else f"{size[k]:.0%}" for k in ("use", "overcapacity"))
        yield f"  {size['seats']:5}  {size['rooms']:5}  {size['classes']:7}  {use:>5}  {over:>12}"


def _scenario(report: Report) -> Iterator[str]:
    baseline = report["baseline"]
    for point in (baseline, *report["front"]):
        title = f"Giving up {point['given_up'][-1]}" if point["given_up"] else "The scenario"
        line = f"{'As it is' if point is baseline else title}: {_line(report, point)}"
        if unplaced := point["unplaced"]:
            line += f", {len(unplaced)} unplaced"
        elif point is not baseline and not baseline["unplaced"]:
            line += f" ({round(point['total'] - baseline['total'], 2):+g})"
        yield line
        yield from _file(point)
        yield from (f"  {u['class']}: {'; '.join(u['reasons'])}" for u in unplaced[:MOST_UNPLACED])
        if len(unplaced) > MOST_UNPLACED:
            yield f"  and {len(unplaced) - MOST_UNPLACED} more, which --json lists"
    for kept in report["kept"]:
        yield f"{kept['room']} {'must stay' if kept['proven'] else 'stays'}: {kept['reason']}"
