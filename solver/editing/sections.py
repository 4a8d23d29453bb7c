"""The sets of classes in which a student could take a course."""

from collections.abc import Callable

from solver.editing.board import Board
from solver.editing.outcome import Outcome, assess
from solver.model import Problem, Subpart

MOST_ALTERNATIVES = 100


def section_options(board: Board, student: int, course: int) -> list[Outcome]:
    """The present set and the others, best first. Full and prohibited ones are blocked."""
    present = board.seat(student, course)
    sets = whole_sets(board.problem, course, lambda c: c not in present, MOST_ALTERNATIVES)
    found = (assess(board, {}, {(student, course): classes}) for classes in sets)
    return sorted(found, key=lambda outcome: (len(outcome.breaks), outcome.hard, outcome.total))


def whole_sets(
    problem: Problem, course: int, cost: Callable[[int], float], width: int
) -> list[tuple[int, ...]]:
    """A class of each subpart, with its parent. There can be thousands, so keep the cheapest."""
    found: list[tuple[float, tuple[int, ...]]] = []
    for config in problem.courses[course].configs:
        begun: list[tuple[float, tuple[int, ...]]] = [(0, ())]
        for part in sorted(config.subparts, key=lambda part: _depth(problem, part)):
            choices = [(c, cost(c), problem.classes[c].parent) for c in part.classes]
            begun = sorted(
                (so_far + more, (*taken, c))
                for so_far, taken in begun
                for c, more, parent in choices
                if parent is None or parent in taken
            )[:width]
        found += begun
    return [tuple(sorted(taken)) for _, taken in sorted(found)[:width] if taken]


def _depth(problem: Problem, part: Subpart) -> int:
    level, depth = set(part.classes), 0
    while level and depth <= len(problem.classes):
        level = {p for c in level if (p := problem.classes[c].parent) is not None}
        depth += 1
    return depth
