"""The synthetic faculty, from its curricula to a complete timetable, within a time limit.

Prints the figures of table 2 of Müller and Rudová (2012) beside theirs, which are of other data.
"""

import time
from dataclasses import replace

import click

import solver
from solver.threads import usual_threads
from timetabling.domain.versions.figures import figures_of
from timetabling.snapshot.problem import problem_of
from timetabling.synthetic.enrolling import enroll
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY

FINISHING_SECONDS = 3  # for scoring
# The automated timetables of Fall 2011 and Spring 2012.
PAPER = {
    "Courses (compulsory and elective)": ("1,225 (1,156)", "900 (870)"),
    "Classes (compulsory and elective)": ("1,831 (1,575)", "1,665 (1,408)"),
    "Enrollments (compulsory and elective)": ("57,861 (52,396)", "45,786 (45,400)"),
    "Student conflicts": ("418 (0.63%)", "477 (1.02%)"),
    "Among compulsory and elective": ("112 (0.17%)", "96 (0.20%)"),
    "Time preferences": ("89.27%", "94.88%"),
    "Room preferences": ("78.03%", "85.15%"),
    "Distribution preferences": ("84.50%", "90.49%"),
}


def percent(share: float | None) -> str:
    return "" if share is None else f"{share:.2f}%"


@click.command(help=__doc__)
@click.option("--seconds", type=click.FloatRange(1), default=300, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--scale", default=1.0, show_default=True)
@click.option("--threads", type=click.IntRange(1), default=usual_threads())
def main(seconds: float, seed: int, scale: float, threads: int) -> None:
    solver.compile_kernels()
    made = generate_term(FACULTY, scale, seed).term
    term = replace(made, students=[], demands=[], classification_students=[])

    begun = time.monotonic()
    enroll(term, seed)
    enrolling = time.monotonic() - begun
    problem = problem_of(term)
    left = max(1.0, seconds - (time.monotonic() - begun) - FINISHING_SECONDS)
    result = solver.solve(problem, solver.Stop(seconds=left), seed=seed, threads=threads)
    f = figures_of(problem, result.timetable, result.score)
    elapsed = time.monotonic() - begun

    ours = (
        f"{f.courses:,} ({f.core_courses:,})",
        f"{f.classes:,} ({f.core_classes:,})",
        f"{f.enrollments:,.0f} ({f.core_enrollments:,.0f})",
        f"{f.conflicts:,.0f} ({percent(f.conflict_share)})",
        f"{f.core_conflicts:,.0f} ({percent(f.core_conflict_share)})",
        *map(percent, (f.time_satisfaction, f.room_satisfaction, f.distribution_satisfaction)),
    )
    print(
        f"Synthetic: {len(term.curricula)} curricula, {len(term.classifications)} classifications,"
        f" {len(term.combinations)} combinations, {len(term.students):,} students."
        " The paper's data differ.\n"
    )
    print("| | Termplan, synthetic | Paper, Fall 2011 | Paper, Spring 2012 |\n|---|---:|---:|---:|")
    for (name, theirs), figure in zip(PAPER.items(), ours, strict=True):
        print(f"| {name} | {figure} | {' | '.join(theirs)} |")
    print(f"| Unplaced classes and broken hard rules | {result.score.hard} | | |")
    print(f"| Seconds in all (generating enrollments) | {elapsed:.1f} ({enrolling:.1f}) | | |")
    raise SystemExit(1 if result.score.hard else 0)


if __name__ == "__main__":
    main()
