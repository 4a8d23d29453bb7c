"""Phase 2: timetabling and sectioning together, and remedies where that cannot be done."""

from solver.phased.planning.changes import Change
from solver.phased.planning.programmes import task_of
from solver.phased.planning.remedies import Remedy, find_remedies
from solver.phased.planning.results import Plan
from solver.phased.planning.run import plan
from solver.phased.planning.task import Group, Need, Task

__all__ = ["Change", "Group", "Need", "Plan", "Remedy", "Task", "find_remedies", "plan", "task_of"]
