"""Repairing a timetable after a disruption: the fewest changes, and what more of them would buy."""

from solver.repair.disruptions import (
    ClassAdded,
    ClassGrown,
    Disruption,
    InstructorAway,
    NoOverlap,
    PeriodLost,
    PlacementForbidden,
    RoomClosed,
    When,
)
from solver.repair.results import Move, Obstacle, Point, Repair
from solver.repair.run import repair

__all__ = [
    "ClassAdded",
    "ClassGrown",
    "Disruption",
    "InstructorAway",
    "Move",
    "NoOverlap",
    "Obstacle",
    "PeriodLost",
    "PlacementForbidden",
    "Point",
    "Repair",
    "RoomClosed",
    "When",
    "repair",
]
