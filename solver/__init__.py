"""Termplan's solver: a plain library. docs/library.md says what is public."""

from solver.compiling import compile_kernels
from solver.errors import InputError
from solver.formats import ProblemFile, is_solution, read_problem, write_problem, write_solution
from solver.model import (
    Class,
    Closure,
    Cohort,
    Config,
    Course,
    Distances,
    Instructor,
    Placement,
    Problem,
    Request,
    Room,
    RoomOption,
    Rule,
    Student,
    Subpart,
    Time,
    TimeOption,
    Timetable,
    Weights,
)
from solver.school.report import Conversion, Easing
from solver.scoring import Blocker, Breach, Score, StudentConflict, Violation, score
from solver.search.control import ALGORITHMS, Progress, Result, Stop
from solver.search.run import solve

__all__ = [
    "ALGORITHMS",
    "Blocker",
    "Breach",
    "Class",
    "Closure",
    "Cohort",
    "Config",
    "Conversion",
    "Course",
    "Distances",
    "Easing",
    "InputError",
    "Instructor",
    "Placement",
    "Problem",
    "ProblemFile",
    "Progress",
    "Request",
    "Result",
    "Room",
    "RoomOption",
    "Rule",
    "Score",
    "Stop",
    "Student",
    "StudentConflict",
    "Subpart",
    "Time",
    "TimeOption",
    "Timetable",
    "Violation",
    "Weights",
    "compile_kernels",
    "is_solution",
    "read_problem",
    "score",
    "solve",
    "write_problem",
    "write_solution",
]
