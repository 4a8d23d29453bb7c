"""The way in to the conversion. It loads NumPy and Numba only when it is called."""

from solver.model import Problem
from solver.model.validation import validate
from solver.school.model import School
from solver.school.report import Conversion


def to_school(problem: Problem) -> tuple[School, Conversion]:
    """Raises `InputError` with what does not fit. A problem always gives the same school."""
    from solver.school.conversion import convert

    validate(problem)
    converted = convert(problem)
    return converted.trial.school, converted.report


def compile_school_kernel() -> None:
    from solver.native.jit import compile_entries
    from solver.school.search import phases as _phases  # noqa: F401

    compile_entries("school")
