"""From curricula to students' course demands, after Müller and Rudová (2012)."""

from solver.enrollment.cautions import Caution, find_warnings
from solver.enrollment.generation import ALGORITHMS, Cancelled, Generated, generate
from solver.enrollment.majors import Combination, split_majors
from solver.enrollment.model import Classification, CourseDemand
from solver.enrollment.shares import Targets, distance, overlaps, targets
from solver.enrollment.table import read_curricula, write_curricula, write_enrollments

__all__ = [
    "ALGORITHMS",
    "Cancelled",
    "Caution",
    "Classification",
    "Combination",
    "CourseDemand",
    "Generated",
    "Targets",
    "distance",
    "find_warnings",
    "generate",
    "overlaps",
    "read_curricula",
    "split_majors",
    "targets",
    "write_curricula",
    "write_enrollments",
]
