"""A synthetic term in the database, for the benchmarks of load and of size."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from random import Random

import solver
from timetabling import bootstrap

MOVED_SHARE = 0.05


def store_synthetic(
    data_dir: Path, shape: str, scale: float, file: Path | None = None
) -> list[int]:
    """Store a term in its third week, and write it to `file`. Return two versions' ids.

    The first is the generator's own timetable. The second moves one class in twenty.
    """
    bootstrap.setup(data_dir)
    from timetabling.domain.problems import build_problem
    from timetabling.snapshot.calendar import monday_of
    from timetabling.storage.writing import store_snapshot
    from timetabling.synthetic.export import problem_for_file
    from timetabling.synthetic.generator import generate_term
    from timetabling.synthetic.shapes import SHAPES

    made = generate_term(SHAPES[shape], scale, 0, monday_of(date.today() - timedelta(weeks=2)))
    if file:
        file.write_bytes(solver.write_problem(problem_for_file(made.term), "itc2019"))
    term = store_snapshot(made.term)
    if not made.term.curricula:
        term.students.update(generated=False)  # a release holds each real student's classes
    built, random, placements = build_problem(term), Random(0), list(made.hidden.placements)
    for c in random.sample(range(len(placements)), round(MOVED_SHARE * len(placements))):
        other = random.choice(built.problem.classes[c].times).time
        placements[c] = solver.Placement(other, placements[c].rooms)
    timetables = made.hidden, replace(made.hidden, placements=tuple(placements))
    return [built.save(timetable, "Synthetic").pk for timetable in timetables]
