"""The algorithm `via-school`: convert, solve the school in two phases, and convert back."""

import math
import time

from solver.errors import InputError
from solver.model import Problem, Timetable
from solver.school.back import WayBack
from solver.school.conversion import convert
from solver.school.difficulty import FIRST_PHASE
from solver.school.search.offers import Offers
from solver.school.search.phases import Phases
from solver.search.control import Stop
from solver.search.pacing import Board, Pace

CONVERSION_SHARE = 0.5  # of the time limit, at most
FIRST_PHASE_SHARE = 0.3  # then the second starts from the timetable that the conversion found


class SchoolEngine:
    """The search sees the school alone. Its best timetables are converted back to be compared."""

    def __init__(self, problem: Problem, stop: Stop, start: Timetable | None):
        if start is not None:
            cause = "Solving by way of a school cannot start from a timetable"
            raise InputError(cause, "Start from an empty one, or use another algorithm.")
        deadline = time.monotonic() + CONVERSION_SHARE * (stop.seconds or math.inf)

        def stopped() -> bool:
            return time.monotonic() > deadline or bool(stop.requested and stop.requested())

        self.problem, self.converted = problem, convert(problem, stopped)
        self.conversion = self.converted.report
        self.back = WayBack(self.converted.found, self.converted.trial.tables.problem)

    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        trial = self.converted.trial
        tables, witness = trial.tables, None if trial.unplaced else trial.starts
        offers = Offers(
            self.problem, lambda starts: self.back.convert(tables.timetable(starts)), pace, board
        )
        phases = Phases(tables, seed, thread, pace, offers.at_times)
        offers.now(trial.starts)
        shares = FIRST_PHASE[self.conversion.level]
        is_feasible = phases.find_feasible(shares, 1 if witness is None else FIRST_PHASE_SHARE)
        if not is_feasible and witness is not None:
            phases.starts, is_feasible = witness, True
        offers.now(phases.starts)
        if is_feasible:
            phases.improve()
            offers.now(phases.starts)
