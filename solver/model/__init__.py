"""The problem and the timetable, as plain immutable data."""

from solver.model.parts import (
    Class,
    Closure,
    Cohort,
    Config,
    Course,
    Instructor,
    Request,
    Room,
    RoomOption,
    Rule,
    Student,
    Subpart,
    TimeOption,
)
from solver.model.problem import Problem
from solver.model.time import Time
from solver.model.timetable import Placement, Timetable
from solver.model.weights import Distances, Weights

__all__ = [
    "Class",
    "Closure",
    "Cohort",
    "Config",
    "Course",
    "Distances",
    "Instructor",
    "Placement",
    "Problem",
    "Request",
    "Room",
    "RoomOption",
    "Rule",
    "Student",
    "Subpart",
    "Time",
    "TimeOption",
    "Timetable",
    "Weights",
]
