"""Changing a timetable by hand: what a move costs, where a class can go, and suggestions.

Every figure comes from the scorer's own functions, applied to the part that a move touches.
Pins are left to the caller, since they bind later solves and not the timetable in hand.
"""

from solver.editing.board import Board, Seats, Steps
from solver.editing.goals import Goal
from solver.editing.options import every_option, rooms_at, time_options
from solver.editing.outcome import Outcome, assess
from solver.editing.seating import with_students
from solver.editing.sections import section_options
from solver.editing.suggestions import Suggestions, suggest
from solver.editing.tally import Fault, Tally, survey

__all__ = [
    "Board",
    "Fault",
    "Goal",
    "Outcome",
    "Seats",
    "Steps",
    "Suggestions",
    "Tally",
    "assess",
    "every_option",
    "rooms_at",
    "section_options",
    "suggest",
    "survey",
    "time_options",
    "with_students",
]
