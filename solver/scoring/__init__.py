"""Scoring a timetable in plain Python, with every violation in words."""

from solver.scoring.report import Breach, Score, StudentConflict, Violation
from solver.scoring.scorer import score

__all__ = ["Breach", "Score", "StudentConflict", "Violation", "score"]
