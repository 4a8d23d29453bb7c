"""Small curriculum-based problems."""

from dataclasses import replace

from solver import Config, Course, Subpart, read_problem
from solver.school import to_school as school_of
from tests.solver.problems import random_grid_problem

__all__ = ["ctt", "random_curricular", "school_of"]


def ctt(courses, seats, curricula=(), days=1, periods=8, only=None):
    """`courses` gives periods, least days and students; `only`, a course's periods of the week."""
    closed = [
        f"{name} {cell // periods} {cell % periods}"
        for name, cells in (only or {}).items()
        for cell in range(days * periods)
        if cell not in cells
    ]
    lines = [
        *(f"Name: Test\nDays: {days}\nPeriods_per_day: {periods}", "COURSES:"),
        *(f"{name} t{name} {' '.join(map(str, row))}" for name, row in courses.items()),
        *("ROOMS:", *(f"R{n} {size}" for n, size in enumerate(seats, 1)), "CURRICULA:"),
        *(f"{members} {len(members)} {' '.join(members)}" for members in curricula),
        *("UNAVAILABILITY_CONSTRAINTS:", *closed, "END."),
    ]
    return read_problem("\n".join(lines).encode()).problem


def random_curricular(seed):
    """With time preferences, and for odd seeds closed and unsuitable rooms."""
    problem = random_grid_problem(2 * seed, plain_rooms=seed % 2 == 0)
    courses = []
    for k, rule in enumerate(rule for rule in problem.rules if rule.kind == "MinDays"):
        parts = tuple(Subpart(str(c), str(c), classes=(c,)) for c in rule.classes)
        courses.append(Course(f"K{k}", f"Course {k}", configs=(Config("1", "1", subparts=parts),)))
    return replace(problem, courses=tuple(courses))
