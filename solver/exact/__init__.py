"""CP-SAT models of a `Problem`. Importing this package loads OR-Tools, which takes a second."""

from solver.exact.contradiction import Contradiction, Diagnosis, diagnose
from solver.exact.costs import Costs
from solver.exact.model import Answer, Model
from solver.exact.requirements import Requirement, requirements_of

__all__ = [
    "Answer",
    "Contradiction",
    "Costs",
    "Diagnosis",
    "Model",
    "Requirement",
    "diagnose",
    "requirements_of",
]
