"""Fix-and-optimize on one thread, beside table 6.4 of Lindahl's thesis.

Each run is `termplan solve`, held to one core, and scored by the checker in ../shared/check.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue

import click
from solving import SHARED, TERMPLAN, header, reference, row, run

import solver
from solver.search.fixing.engine import FIRST_MOVES

# Small to large, and loose to tight. The settings were tuned on comp06 and comp21.
SPREAD = ("comp01", "comp02", "comp04", "comp05", "comp07", "comp09", "comp13")
THESIS = ("fix_and_optimize", "muller", "abdullah", "kiefer")


def solve(name: str, core: int, *options: object) -> tuple[int, int, int]:
    """Hard violations, total and lower bound."""
    os.sched_setaffinity(0, {core})  # of this thread, and so of the process that it starts
    path = SHARED / f"data/cbctt/{name}.ctt"
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "solution")
        ours = run(TERMPLAN, "solve", path, "--output", output, "--json", "--threads", 1, *options)
        checked = run(sys.executable, SHARED / "check/cbctt.py", path, output)
    if (checked["hard"], checked["total"]) != (ours["hard"], ours["total"]):
        raise click.ClickException(f"{name}: the checker says {checked}")
    return checked["hard"], checked["total"], ours["lower_bound"] or 0


def first_total(name: str, seed: int) -> float:
    """What the method starts from, in a run of its own: a timed start differs by chance."""
    problem = solver.read_problem((SHARED / f"data/cbctt/{name}.ctt").read_bytes()).problem
    stop = solver.Stop(iterations=FIRST_MOVES * len(problem.classes))
    return solver.solve(problem, stop, seed=seed).score.total


@click.command(help=__doc__)
@click.argument("instances", nargs=-1)
@click.option("--seconds", default=260, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--jobs", default=1, show_default=True, help="Instances at a time, one a core.")
def main(instances: tuple[str, ...], seconds: int, seed: int, jobs: int) -> None:
    known = {line["instance"]: line for line in reference("cbctt.tsv")}
    if unknown := [name for name in instances if name not in known]:
        raise click.UsageError(f"There is no instance {unknown[0]}. Use comp01 to comp21.")
    cores, idle = sorted(os.sched_getaffinity(0)), SimpleQueue[int]()
    if not 1 <= jobs <= len(cores):
        raise click.UsageError(f"Use 1 to {len(cores)} jobs.")
    for core in cores[:jobs]:
        idle.put(core)
    names = instances or SPREAD
    starts = {name: first_total(name, seed) for name in names}

    def measure(name: str) -> list[float]:
        core, options = idle.get(), ("--seconds", seconds, "--seed", seed)
        try:
            hard, total, bound = solve(name, core, "--algorithm", "fix-and-optimize", *options)
        finally:
            idle.put(core)
        best = int(known[name]["best_known"])
        if bound > best:
            raise click.ClickException(f"{name}: the bound {bound} is above the best known")
        theirs = (float(known[name][column]) for column in THESIS)
        figures = [hard, starts[name], total, *theirs, best, bound]
        row(name, *figures)
        return figures

    with ThreadPoolExecutor(jobs) as pool:
        table = list(pool.map(measure, names))
    print()
    theirs = "Lindahl", "Müller", "Abdullah and Turabieh", "Kiefer et al."
    header("Instance", "Hard", "Start", "Termplan", *theirs, "Best known", "Lower bound")
    for name, figures in zip(names, table, strict=True):
        row(name, *figures)
    row("Sum", *map(sum, zip(*table, strict=True)))


if __name__ == "__main__":
    main()
