"""Solve the synthetic school: the time to a complete timetable, and the eight counts."""

import argparse
import time

import solver
from timetabling.snapshot.problem import problem_of
from timetabling.snapshot.school_counts import NAMES, school_counts
from timetabling.synthetic.school import generate_school


def run(seed: int, scale: float, seconds: float, threads: int) -> list[object]:
    problem, complete = problem_of(generate_school(scale, seed)), list[float]()

    def watch(progress: solver.Progress) -> None:
        if not progress.unplaced:
            complete.append(progress.seconds)

    solver.solve(problem, solver.Stop(seconds=0.1))  # compiles, the first time
    began = time.process_time()
    stop = solver.Stop(seconds=seconds)
    result = solver.solve(problem, stop, seed=seed, threads=threads, on_progress=watch)
    used, score = time.process_time() - began, solver.score(problem, result.timetable)
    first = f"{complete[0]:.1f}" if complete else "never"
    counts = [f"{count:g}" for count in school_counts(problem, result.timetable).values()]
    return [
        seed,
        len(problem.classes),
        first,
        f"{used:.0f}",
        score.hard,
        f"{score.total:g}",
        *counts,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--threads", type=int, default=1)
    given = parser.parse_args()
    header = ["seed", "lessons", "complete after s", "processor s", "hard", "total", *NAMES]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for seed in range(given.seeds):
        row = run(seed, given.scale, given.seconds, given.threads)
        print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main()
