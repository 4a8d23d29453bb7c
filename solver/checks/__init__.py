"""Quick checks before solving. An error proves that every timetable breaks a hard rule."""

from solver.checks.demand import demand_faults
from solver.checks.fault import Check, Fault
from solver.checks.hours import hours_faults
from solver.checks.options import Options, option_faults
from solver.checks.order import order_faults
from solver.checks.periods import period_faults
from solver.checks.pins import pin_faults
from solver.model import Problem
from solver.model.validation import validate

__all__ = ["Check", "Fault", "check_problem"]


def check_problem(problem: Problem) -> list[Fault]:
    """Errors come before warnings."""
    validate(problem)
    options = Options(problem)
    hours = list(hours_faults(options))
    faults = [
        *option_faults(options),
        *pin_faults(problem),
        *order_faults(problem),
        *hours,
        *period_faults(options, hours),
        *demand_faults(options),
    ]
    return sorted(faults, key=lambda fault: not fault.error)
