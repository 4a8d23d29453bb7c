"""`termplan repair`, which works on files and never loads Django."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import solver
from solver import repair as repairs
from solver.scoring.wording import counted, placement_words
from timetabling.cli.data import contents_of, json_option, write_output
from timetabling.cli.disruptions import OPTIONS, read_disruption
from timetabling.cli.running import (
    OVERHEAD_SECONDS,
    a_file,
    formulation_option,
    interrupts,
    skip_garbage_collection,
    why_unwritable,
)


def _disruption_option(name: str, words: str) -> Callable[[Any], Any]:
    return click.option(f"--{name}", metavar=OPTIONS[name][0], multiple=True, help=words)


@click.command()
@click.argument("file", type=a_file)
@click.argument("solution", type=a_file)
@click.option(
    "--output-dir",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="Where to write a solution for each point.",
)
@_disruption_option("close-room", "The room is closed on that day of the week.")
@_disruption_option("close-period", "Nothing may meet then.")
@_disruption_option("forbid", "The course may not be in the room then.")
@_disruption_option("no-overlap", "These courses may not overlap one another.")
@click.option(
    "--extra-changes",
    type=click.IntRange(0),
    default=5,
    show_default=True,
    help="How far beyond the fewest changes the curve goes.",
)
@click.option(
    "--seconds",
    type=click.FloatRange(0, 10**7, min_open=True),
    default=30,
    show_default=True,
    help="Wall time for everything, at most.",
)
@click.option("--seed", type=int, default=0, show_default=True)
@formulation_option
@json_option
def repair(
    file: Path,
    solution: Path,
    output_dir: Path,
    extra_changes: int,
    seconds: float,
    seed: int,
    formulation: str,
    as_json: bool,
    **options: tuple[str, ...],
) -> None:
    """Repair a solution with the fewest changes, and show what more changes would buy.

    Each disruption can be given several times. Days and periods count from 0. In an XML file, a
    PERIOD is a five-minute slot; hours such as 10:00-12:00 work too.
    """
    begun = time.monotonic()
    skip_garbage_collection()
    source = solver.read_problem(contents_of(file), file.name, formulation)
    timetable = source.read_solution(contents_of(solution), solution.name)
    disruptions = [
        read_disruption(source.problem, name, text)
        for name in OPTIONS
        for text in options[name.replace("-", "_")]
    ]
    folder = _Folder(source, output_dir, (file, solution))
    spent = time.monotonic() - begun
    if repairs.must_compile(source.problem):
        click.echo("Compiling the search. This happens once, and takes ten seconds.", err=True)

    def show(so_far: repairs.Repair) -> None:
        folder.write(so_far.front[:1], spent + so_far.seconds)
        curve = ", ".join(f"{point.changes}: {point.total}" for point in so_far.front)
        click.echo(f"{spent + so_far.seconds:.1f} s, cost by changes: {curve}", err=True)

    with interrupts() as interrupted:
        result = repairs.repair(
            source.problem,
            timetable,
            disruptions,
            solver.Stop(
                seconds=max(seconds - 2 * spent - OVERHEAD_SECONDS, seconds / 2),
                requested=interrupted.is_set,
            ),
            extra_changes=extra_changes,
            seed=seed,
            on_progress=show,
        )
    folder.write(result.front, spent + result.seconds)
    report = {
        "before": result.before,
        "front": [_entry(source.problem, point, folder.path(point)) for point in result.front],
        "impossible": result.impossible,
        "obstacles": [obstacle.message for obstacle in result.obstacles],
        "broken": _still_broken(result),
        "first_seconds": folder.first_seconds,
        "seconds": round(spent + result.seconds, 2),
    }
    click.echo(json.dumps(report) if as_json else "\n".join(_in_words(report)))
    click.get_current_context().exit(0 if result.front and not report["broken"] else 1)


class _Folder:
    """Holds the latest front. The first repair is there while the search goes on."""

    def __init__(self, source: solver.ProblemFile, path: Path, inputs: tuple[Path, ...]):
        self.source, self.folder, self.written = source, path, dict[Path, solver.Timetable]()
        self.inputs = {given.resolve() for given in inputs}
        self.first_seconds: float | None = None
        if reason := why_unwritable(path):
            cause = f"The folder cannot be written ({reason})"
            raise solver.InputError(cause, "Choose another --output-dir.", file=str(path))

    def path(self, point: repairs.Point) -> Path:
        """Never one of the inputs, which an earlier repair may have written here."""
        ending = "sol" if self.source.format in ("ctt", "ectt") else "xml"
        path = self.folder / f"changes-{point.changes}.{ending}"
        while path.resolve() in self.inputs:
            path = path.with_stem(f"{path.stem}-new")
        return path

    def write(self, front: tuple[repairs.Point, ...], seconds: float) -> None:
        wanted = {self.path(point): point.timetable for point in front}
        for path, timetable in wanted.items():
            if self.written.get(path) != timetable:
                write_output(path, self.source.write_solution(timetable))
        for path in self.written.keys() - wanted.keys():
            path.unlink(missing_ok=True)
        self.written = wanted
        if front and self.first_seconds is None:
            self.first_seconds = round(seconds, 2)


def _still_broken(result: repairs.Repair) -> list[str]:
    """No move seats the students of a full course, so this is the same for every point."""
    if not result.front or not result.problem.students:
        return []
    scored = solver.score(result.problem, result.front[0].timetable)
    return [violation.message for violation in scored.broken]


def _entry(problem: solver.Problem, point: repairs.Point, path: Path) -> dict[str, Any]:
    return {
        "changes": point.changes,
        "total": point.total,
        "proven": point.cost_proven,
        "fewest_proven": point.fewest_proven,
        "file": str(path),
        "moves": [
            {
                "class": problem.classes[move.klass].name,
                "from": move.before and placement_words(problem, move.before),
                "to": placement_words(problem, move.after),
            }
            for move in point.moves
        ],
    }


def _in_words(report: dict[str, Any]) -> list[str]:
    if not report["front"]:
        verdict = "No repair exists." if report["impossible"] else "No repair was found in time."
        return [verdict, *(f"  {message}" for message in report["obstacles"])]
    lines = [f"Cost before: {report['before']}"]
    for point in report["front"]:
        changes = counted(point["changes"], "change") + " (proven fewest)" * point["fewest_proven"]
        cost = f"cost {point['total']}" + " (proven lowest)" * point["proven"]
        lines.append(f"{changes}, {cost}: {point['file']}")
        lines += (f"  {m['class']}: {m['from'] or 'unplaced'} -> {m['to']}" for m in point["moves"])
    return lines + [f"Still broken: {message}" for message in report["broken"]]
