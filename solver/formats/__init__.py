"""Problem and solution files."""

from solver.formats.files import (
    ProblemFile,
    is_solution,
    read_problem,
    write_problem,
    write_solution,
)

__all__ = ["ProblemFile", "is_solution", "read_problem", "write_problem", "write_solution"]
