"""Turning a curriculum-based problem into a school, and back. `via-school` does both."""

from solver.school.back import from_school
from solver.school.problem import as_problem
from solver.school.report import Conversion, Easing
from solver.school.run import to_school

__all__ = ["Conversion", "Easing", "as_problem", "from_school", "to_school"]
