"""`termplan solve` and `termplan check`, which work on files and never load Django."""

import json
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

import solver
from solver.compiling import are_compiled, compile_engines
from timetabling.cli.data import contents_of, json_option, unwritable, write_output
from timetabling.cli.running import (
    OVERHEAD_SECONDS,
    a_file,
    formulation_option,
    interrupts,
    skip_garbage_collection,
    why_unwritable,
)

DEFAULT_SECONDS = 60
LINES_SHOWN = 10


@click.command()
@click.argument("file", type=a_file)
@click.option("--output", type=a_file, required=True, help="Where to write the solution.")
@click.option(
    "--seconds",
    type=click.FloatRange(0, 10**7, min_open=True),
    help=f"Wall time for everything.  [default: {DEFAULT_SECONDS}, or none with --iterations]",
)
@click.option("--iterations", type=click.IntRange(1), help="Moves to try, per thread.")
@click.option("--threads", type=click.IntRange(1), help="[default: one per core, up to 8]")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option(
    "--algorithm", type=click.Choice(solver.ALGORITHMS), default="auto", show_default=True
)
@click.option("--start", type=a_file, help="A solution to improve on.")
@formulation_option
@json_option
def solve(
    file: Path,
    output: Path,
    seconds: float | None,
    iterations: int | None,
    threads: int | None,
    seed: int,
    algorithm: str,
    start: Path | None,
    formulation: str,
    as_json: bool,
) -> None:
    """Solve a problem file. Ctrl-C stops early and keeps the best timetable."""
    begun = time.monotonic()
    skip_garbage_collection()
    source = solver.read_problem(contents_of(file), file.name, formulation=formulation)
    first = source.read_solution(contents_of(start), start.name) if start else None
    _check_writable(output, file)
    reading = time.monotonic() - begun
    if not are_compiled():
        click.echo("Compiling the search. This happens once, and takes half a minute.", err=True)
        compile_engines()
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    # Writing a solution takes less time than reading its problem did.
    left = seconds and max(seconds - 1.5 * reading - OVERHEAD_SECONDS, seconds / 2)
    with interrupts() as interrupted, _progress_bar(left) as show:
        result = solver.solve(
            source.problem,
            solver.Stop(seconds=left, iterations=iterations, requested=interrupted.is_set),
            seed=seed,
            threads=threads or min(8, _cores()),
            algorithm=algorithm,
            start=first,
            on_progress=show,
        )
    write_output(output, source.write_solution(result.timetable))
    report = _summary(source, result.timetable, result.score)
    report["blockers"] = {
        source.problem.classes[c].name: [blocker.message for blocker in blockers]
        for c, blockers in result.blockers.items()
    }
    report |= {
        "lower_bound": result.lower_bound,
        "proven_optimal": result.proven_optimal,
        "iterations": result.iterations,
        "seconds": round(reading + result.seconds, 2),
        "setup_seconds": round(reading + result.setup_seconds, 2),
        "complete_seconds": result.complete_seconds and round(reading + result.complete_seconds, 2),
    }
    if result.conversion:
        report["school"] = result.conversion.summary()
        if not as_json:
            click.echo("\n".join(result.conversion.sentences()))
    _finish(report, as_json)


@click.command()
@click.argument("file", type=a_file)
@click.argument("solution", type=a_file)
@formulation_option
@json_option
def check(file: Path, solution: Path, formulation: str, as_json: bool) -> None:
    """Score a solution, and list the hard rules that it breaks."""
    skip_garbage_collection()
    source = solver.read_problem(contents_of(file), file.name, formulation=formulation)
    timetable = source.read_solution(contents_of(solution), solution.name)
    _finish(_summary(source, timetable, solver.score(source.problem, timetable)), as_json)


def _check_writable(output: Path, problem: Path) -> None:
    """Found out before the search, so that its result is not lost."""
    if output.exists() and output.samefile(problem):
        raise unwritable(output, "it is the problem file")
    if reason := why_unwritable(output):
        raise unwritable(output, reason)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _progress_bar(seconds: float | None) -> Iterator[Callable[[solver.Progress], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}")
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=seconds)
        yield lambda now: bar.update(
            task, completed=now.seconds, description=f"cost {now.total}, {now.unplaced} unplaced"
        )


def _summary(
    source: solver.ProblemFile, timetable: solver.Timetable, score: solver.Score
) -> dict[str, Any]:
    conflicts = score.conflicts
    hard, total = source.tally(timetable, score)
    return {
        "hard": hard,
        "total": total,
        "costs": score.costs,
        "unplaced": len(timetable.unplaced),
        "student_conflicts": {
            "all": sum(len(c.students) for c in conflicts),
            "committed": sum(len(c.students) for c in conflicts if c.committed),
            "distance": sum(len(c.students) for c in conflicts if c.by_distance),
            "avoidable": sum(len(c.students) for c in conflicts if c.avoidable),
        },
        "broken": [violation.message for violation in score.broken],
    }


def _finish(report: dict[str, Any], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(report))
    else:
        costs = ", ".join(f"{name} {cost}" for name, cost in report["costs"].items() if cost)
        click.echo(f"Hard violations: {report['hard']}")
        click.echo(
            f"Total cost: {report['total']}" + (f" (before weights: {costs})" if costs else "")
        )
        if report.get("proven_optimal"):
            click.echo("Proven optimal: no timetable costs less")
        elif report.get("lower_bound"):
            click.echo(f"Lower bound: no timetable costs less than {report['lower_bound']}")
        blockers = report.get("blockers", {}).items()
        lines = [f"{name} is not placed: {'; '.join(why[:3])}" for name, why in blockers]
        lines += [m for m in report["broken"] if not (blockers and m.endswith("is not placed"))]
        for line in lines[:LINES_SHOWN]:
            click.echo(f"  {line}")
        if len(lines) > LINES_SHOWN:
            click.echo(f"  and {len(lines) - LINES_SHOWN} more; --json lists them all")
    click.get_current_context().exit(1 if report["hard"] else 0)
