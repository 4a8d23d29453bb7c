"""The engine that `auto` takes for a problem that is a school already."""

from solver.model import Problem
from solver.school.search.offers import Offers
from solver.school.search.phases import Phases
from solver.school.search.tables import Tables
from solver.search.general.schedule import GeneralEngine, Search
from solver.search.pacing import Board, Pace

FIRST_PHASE_SHARE = 0.1  # of the budget


class LessonEngine:
    def __init__(self, problem: Problem):
        self.problem, self.tables = problem, Tables(problem)

    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        offers = Offers(self.problem, self.tables.timetable, pace, board)
        phases = Phases(self.tables, seed, thread, pace, offers.at_times)
        is_feasible = phases.find_feasible({}, FIRST_PHASE_SHARE)
        offers.now(phases.starts)
        if not is_feasible:
            # Forward search either completes the timetable, or finds the best partial timetable.
            general = GeneralEngine(self.problem, "auto", self.tables.timetable(phases.starts))
            forward = Search(general, seed, thread, pace, board)
            forward.construct()
            assert board.best
            if (found := board.best.timetable()).unplaced:
                return forward.improve()
            phases.starts[:] = [self.tables.number(p.time) for p in found.placements if p]
        phases.improve()
        offers.now(phases.starts)
