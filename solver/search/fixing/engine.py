"""Construct a first timetable, then free a part of it at a time and solve that part exactly."""

from dataclasses import replace
from random import Random

from solver.exact import Costs, Model, requirements_of
from solver.exact.grid.week import Week
from solver.exact.logic import never
from solver.model import Problem, Timetable
from solver.model.problem import TOLERANCE
from solver.scoring.students import class_loads
from solver.search.fixing.neighbourhoods import Neighbourhoods
from solver.search.fixing.rounds import Rounds
from solver.search.fixing.sizes import Size, relative_gap
from solver.search.fixing.two_stage import TwoStage
from solver.search.general.kernel import loops
from solver.search.general.schedule import EVICTION_PRICE, GeneralEngine, Search
from solver.search.grid.schedule import GridEngine
from solver.search.grid.shape import find_grid
from solver.search.pacing import Board, Pace
from solver.search.team import Exchange

FIRST_MOVES = 20_000  # of annealing for each lecture of a grid: about a second in all
FIRST_SIZES = (300, 300, 300)
SETTINGS = {"max_deterministic_time": 0.3, "linearization_level": 1}
STUDENT_ROUNDS = 10
INSERTIONS = 2000


class FixingEngine:
    def __init__(self, problem: Problem, start: Timetable | None):
        self.problem, self.general = problem, GeneralEngine(problem, "auto", start)
        self.neighbourhoods, self.requirements = Neighbourhoods(problem), requirements_of(problem)
        grid = find_grid(problem)
        self.grid_engine = GridEngine(problem, grid, start) if grid and not start else None
        self.two_stage = grid and TwoStage(Week(problem, grid))

    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        if self.grid_engine:
            moves = FIRST_MOVES * len(self.problem.classes)
            first = Pace(pace.deadline, min(moves, pace.limit or moves), pace.halt)
            self.grid_engine.search(seed, thread, first, board)
        kernel = Search(self.general, seed, thread, pace, board)
        if not board.best or board.best.unplaced:
            kernel.construct()
        rounds = Rounds(self.neighbourhoods, pace, Random(f"{seed} {thread}"))
        assert board.best
        if self.two_stage and not board.best.unplaced:
            self.two_stage.search(board.best.timetable(), rounds, board)
        sizes = rounds.sizes(FIRST_SIZES)
        between_workers = Exchange(board.team, "fixing")
        for _ in rounds.until(1) if self.problem.classes else ():
            best = board.best
            timetable = self._reoptimized(
                best.timetable(), best.cost - best.surcharge, rounds, sizes
            )
            kernel.load(self.general.compiled.encode(timetable))
            self._mend(kernel)
            kernel.exchange(between_workers, pace.spent)
            kernel.publish()

    def _reoptimized(
        self, timetable: Timetable, cost: float, rounds: Rounds, sizes: dict[str, Size]
    ) -> Timetable:
        """Times and rooms together, with every student kept in their classes."""
        problem = self.problem
        free, size = rounds.free(sizes, timetable)
        model = Model(problem, free, timetable)
        if not model.require(self.requirements, rounds.stopped):
            return timetable
        _keep_seats(model, timetable)
        objective = Costs(problem, timetable.enrollments).objective(model, rounds.stopped)
        found = objective and rounds.solve(model.cp, objective, model.hints(timetable), SETTINGS)
        if not objective or not found:
            return timetable
        # Against the whole cost of a large term, even a hopeless subproblem has a tiny gap.
        share = len(free) / len(problem.classes)
        size.update(relative_gap(found.slack, share * (cost - found.gain)))
        return replace(timetable, placements=model.timetable(found.value).placements)

    def _mend(self, kernel: Search) -> None:
        """What the model leaves alone: unplaced classes, and the students' sections."""
        s = kernel.s
        s.temperature = kernel.coldest
        kernel.publish()
        if s.unplaced_count:
            loops.search_forward(s, INSERTIONS, EVICTION_PRICE * kernel.dearest, True)
        loops.move_students(s, STUDENT_ROUNDS * s.student_round)
        kernel.publish()


def _keep_seats(model: Model, timetable: Timetable) -> None:
    """A class whose size depends on its room takes none that its students would overflow."""
    problem = model.problem
    flexible = [c for c in model.free if problem.classes[c].min_limit is not None]
    loads = (
        class_loads(problem, timetable.enrollments) if flexible and timetable.enrollments else {}
    )
    for c in flexible:
        here = timetable.placements[c]
        needed = min(loads.get(c, 0), problem.seats(c, here.rooms if here else ()))
        for r, there in model.rooms[c].items():
            if problem.seats(c, (r,)) + TOLERANCE < needed:
                model.enforce(never(there))
