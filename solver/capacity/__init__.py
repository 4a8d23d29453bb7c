"""Capacity planning: the rooms and hours that a term needs (chapter 8 of Lindahl's thesis)."""

from solver.capacity.questions import Minimize, Scenario
from solver.capacity.results import Kept, Point, Size, Study, Unplaced
from solver.capacity.run import study

__all__ = ["Kept", "Minimize", "Point", "Scenario", "Size", "Study", "Unplaced", "study"]
