"""Time and memory of importing, building the problem and publishing, at two sizes.

Each step is a process of its own, on the synthetic university in SQLite. Exits with 1 if a step's
processor time or memory grows more than half as fast again as the data.
"""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click
from synthetic_terms import store_synthetic

from timetabling import bootstrap

STEPS = ("Import of ITC 2019 XML", "Building the problem", "First release", "Second release")
MOST_GROWTH = 1.5
MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    students: int
    classes: int
    wall: float
    cpu: float
    peak: float
    added: float  # the peak, less what the process had before the step


def in_own_process(work: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(work, *arguments).result()


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MAXRSS_PER_MB


def measure(step: int, folder: Path, versions: list[int]) -> Cost:
    bootstrap.setup(folder / ("stored" if step else "imported"))
    from timetabling.domain.problems import build_problem
    from timetabling.domain.releases.publishing import publish_timetable
    from timetabling.exchange import import_term
    from timetabling.models import Class, Student, Term, Timetable

    def publish(pk: int) -> None:
        publish_timetable(Timetable.objects.get(pk=pk), accept_faults=True)

    work = [
        lambda: import_term([("term.xml", (folder / "term.xml").read_bytes())], "Synthetic"),
        lambda: build_problem(Term.objects.get()),
        *(partial(publish, pk) for pk in versions),
    ][step]
    wall, cpu, before = time.monotonic(), time.process_time(), peak_mb()
    work()
    spent = time.monotonic() - wall, time.process_time() - cpu, peak_mb(), peak_mb() - before
    return Cost(Student.objects.count(), Class.objects.count(), *spent)


def costs_at(scale: float) -> list[Cost]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        versions = in_own_process(
            store_synthetic, folder / "stored", "university", scale, folder / "term.xml"
        )
        return [in_own_process(measure, step, folder, versions) for step in range(len(STEPS))]


@click.command(help=__doc__)
@click.option("--scale", type=click.FloatRange(1, 50), default=10.0, show_default=True)
def main(scale: float) -> None:
    os.environ.pop("DATABASE_URL", None)  # never a database that is in use
    print("| Step | Students | Classes | Wall s | CPU s | Peak MB | CPU grew | Memory grew |")
    print("|---|---:|---:|---:|---:|---:|---:|---:|")
    worst = 0.0
    for step, small, large in zip(STEPS, costs_at(1), costs_at(scale), strict=True):
        cpu, memory = large.cpu / small.cpu, large.added / small.added
        worst = max(worst, cpu, memory)
        for cost, growth in ((small, "|"), (large, f"{cpu:.1f} times | {memory:.1f} times")):
            print(
                f"| {step} | {cost.students:,} | {cost.classes:,} | {cost.wall:.1f} |"
                f" {cost.cpu:.1f} | {cost.peak:,.0f} | {growth} |"
            )
    print("\nMemory's growth leaves out what a process takes before it does anything.")
    raise SystemExit(int(worst > MOST_GROWTH * scale))


if __name__ == "__main__":
    main()
