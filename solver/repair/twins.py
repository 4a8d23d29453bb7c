"""Lectures of one course that nothing tells apart. Swapping two of them changes nothing."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.editing import Board
from solver.model import Placement

ORDERED_KINDS = ("Precedence", "ReversePrecedence")

Steps = Mapping[int, Placement]  # the classes that are not where they were


def find_twins(board: Board) -> dict[int, tuple[int, ...]]:
    """For each class that has twins: all of them, itself included."""
    problem, links, twins = board.problem, board.links, {}
    for course in problem.courses:
        tied = defaultdict(list)
        for config in course.configs:
            # Alternative sections have different students, even where none is known.
            for c in (part.classes[0] for part in config.subparts if len(part.classes) == 1):
                if not any(problem.rules[k].kind in ORDERED_KINDS for k in links.rules[c]):
                    ties = tuple(links.rules[c]), tuple(links.cohorts[c]), board.attendees[c]
                    tied[config.key, ties].append(c)
        for classes in (classes for classes in tied.values() if len(classes) > 1):
            plain = {c: replace(problem.classes[c], key="", name="") for c in classes}
            for c in classes:
                if len(same := tuple(o for o in classes if plain[o] == plain[c])) > 1:
                    twins[c] = same
    return twins


def fewest_steps(
    steps: Steps, home: Sequence[Placement | None], twins: Mapping[int, tuple[int, ...]]
) -> dict[int, Placement]:
    """The same timetable, with each place that is still used left to the twin that had it."""
    result = {c: place for c, place in steps.items() if place != home[c]}
    for group in {twins[c] for c in result if c in twins}:
        moved = [c for c in group if c in result]
        places, homeless = [result.pop(c) for c in moved], []
        for c in moved:
            if (here := home[c]) and here in places:
                places.remove(here)
            else:
                homeless.append(c)
        result.update(zip(homeless, places, strict=True))
    return dict(sorted(result.items()))
