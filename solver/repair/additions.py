"""New classes, and seats for the students who have none."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from solver.editing import Board, with_students
from solver.editing.seating import ANYWHERE
from solver.model import Config, Problem, Timetable
from solver.repair.disruptions import ClassAdded


def with_classes(
    problem: Problem, timetable: Timetable, additions: Iterable[ClassAdded]
) -> tuple[Problem, Timetable]:
    for added in additions:
        problem = _with_class(problem, added)
        timetable = replace(timetable, placements=(*timetable.placements, None))
    return problem, timetable


def _with_class(problem: Problem, added: ClassAdded) -> Problem:
    new, item = len(problem.classes), added.item
    if added.beside is not None and item.parent is None:
        item = replace(item, parent=problem.classes[added.beside].parent)

    def joined(config: Config) -> Config:
        parts = (
            replace(part, classes=(*part.classes, new)) if added.beside in part.classes else part
            for part in config.subparts
        )
        return replace(config, subparts=tuple(parts))

    return replace(
        problem,
        classes=(*problem.classes, item),
        courses=tuple(replace(k, configs=tuple(map(joined, k.configs))) for k in problem.courses),
        cohorts=tuple(
            cohort
            if {k, *cohort.joins}.isdisjoint(added.cohorts)
            else replace(cohort, classes=(*cohort.classes, new))
            for k, cohort in enumerate(problem.cohorts)
        ),
    )


def seated(board: Board, leave: Collection[int]) -> Timetable:
    """Those who have a seat keep it, but for the share that a new section takes."""
    problem = board.problem
    waiting = {c for c in board.timetable.unplaced if c not in leave}
    for student, requests in enumerate(board.links.requests):
        for course in requests.keys() - {problem.course_of.get(c) for c in board.given[student]}:
            placed = [c for c in problem.courses[course].classes if c in board.placed]
            waiting.update(sorted(placed, key=lambda c: -board.load.get(c, 0))[:1])
    opened = board.after(dict.fromkeys(waiting))
    return board.after(
        {}, with_students(opened, dict.fromkeys(sorted(waiting), ANYWHERE))
    ).timetable
