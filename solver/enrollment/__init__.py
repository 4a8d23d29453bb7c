"""From curricula to students' course demands, after Müller and Rudová (2012)."""

from solver.enrollment.generation import ALGORITHMS, Cancelled, Generated, generate
from solver.enrollment.majors import Combination, split_majors
from solver.enrollment.model import Classification, CourseDemand
from solver.enrollment.shares import Targets, distance, targets
from solver.enrollment.table import read_curricula, write_curricula, write_enrollments

__all__ = [
    "ALGORITHMS",
    "Cancelled",
    "Classification",
    "Combination",
    "CourseDemand",
    "Generated",
    "Targets",
    "distance",
    "generate",
    "read_curricula",
    "split_majors",
    "targets",
    "write_curricula",
    "write_enrollments",
]
