"""Scoring a timetable in plain Python, with every violation in words."""

from solver.scoring.report import Blocker, Breach, Score, StudentConflict, Violation
from solver.scoring.scorer import score

__all__ = ["Blocker", "Breach", "Score", "StudentConflict", "Violation", "score"]
