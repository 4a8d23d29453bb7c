"""A curriculum-based problem as a school file."""

from solver.errors import InputError
from solver.formats.files import read_problem
from solver.formats.school.writer import write
from solver.model import Problem
from solver.school import Conversion, to_school


def school_file(problem: Problem) -> tuple[bytes, Conversion]:
    """The conversion's report heads the file, as comments."""
    school, conversion = to_school(problem)
    data = write(school, conversion.sentences())
    try:
        read_problem(data)
    except InputError as error:
        cause = f"A school file cannot hold the problem. {error.cause}"
        raise InputError(cause, "Correct that in the problem.") from None
    return data, conversion
