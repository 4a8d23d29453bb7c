"""`termplan repair`, which works on files and never loads Django."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import solver
from solver import repair as repairs
from solver.model.time import bits
from solver.repair.run import must_compile
from solver.scoring.wording import counted, placement_words
from timetabling.cli.data import contents_of, json_option
from timetabling.cli.disruptions import OPTIONS, read_date, read_dates, read_disruption
from timetabling.cli.repair_files import Folder
from timetabling.cli.running import (
    OVERHEAD_SECONDS,
    a_file,
    formulation_option,
    interrupts,
    skip_garbage_collection,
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
@_disruption_option("away", "The instructor is away on that day of the week.")
@_disruption_option("grow", "The class needs a room for this many students.")
@click.option(
    "--dates",
    metavar="WEEK:DAY[-WEEK:DAY]",
    multiple=True,
    help="The disruptions hold only on these dates, and single meetings move.",
)
@click.option("--since", metavar="WEEK:DAY", help="Meetings before this date stay as they were.")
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
    dates: tuple[str, ...],
    since: str | None,
    extra_changes: int,
    seconds: float,
    seed: int,
    formulation: str,
    as_json: bool,
    **options: tuple[str, ...],
) -> None:
    """Repair a solution with the fewest changes, and show what more changes would buy.

    Each disruption can be given several times. Weeks, days and periods count from 0. In an XML
    file, a PERIOD is a five-minute slot; hours such as 10:00-12:00 work too. To add a class, add it
    to FILE: a class that SOLUTION lacks is placed.
    """
    begun = time.monotonic()
    skip_garbage_collection()
    source = solver.read_problem(contents_of(file), file.name, formulation=formulation)
    timetable = source.read_solution(contents_of(solution), solution.name)
    hit = read_dates(source.problem, dates)
    first_date = 0 if since is None else read_date(source.problem, "since", since)
    disruptions = [
        read_disruption(source.problem, name, text, hit)
        for name in OPTIONS
        for text in options[name.replace("-", "_")]
    ]
    if dates and not disruptions:
        remedy = "Add one, such as --close-room."
        raise solver.InputError("There is no disruption for these dates", remedy, file="--dates")
    folder = Folder(source, output_dir, (file, solution), dated=bool(dates or since))
    spent = time.monotonic() - begun
    if must_compile(source.problem):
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
            since=first_date,
            extra_changes=extra_changes,
            seed=seed,
            on_progress=show,
        )
    folder.write(result.front, spent + result.seconds)
    report = {
        "before": result.before,
        "front": [_entry(source.problem, point, folder) for point in result.front],
        "impossible": result.impossible,
        "obstacles": [obstacle.message for obstacle in result.obstacles],
        "broken": _still_broken(result),
        "first_seconds": folder.first_seconds,
        "seconds": round(spent + result.seconds, 2),
    }
    click.echo(json.dumps(report) if as_json else "\n".join(_in_words(report)))
    click.get_current_context().exit(0 if result.front and not report["broken"] else 1)


def _still_broken(result: repairs.Repair) -> list[str]:
    """No move seats the students of a full course, so this is the same for every point."""
    if not result.front or not result.problem.students:
        return []
    scored = solver.score(result.problem, result.front[0].timetable)
    return [violation.message for violation in scored.broken]


def _entry(problem: solver.Problem, point: repairs.Point, folder: Folder) -> dict[str, Any]:
    return {
        "changes": point.changes,
        "total": point.total,
        "proven": point.cost_proven,
        "fewest_proven": point.fewest_proven,
        **folder.entry(point),
        "moves": [
            {
                "class": problem.classes[move.klass].name,
                "from": move.before and placement_words(problem, move.before),
                "to": placement_words(problem, move.after),
                "weeks": None if move.lasting else list(bits(move.after.time.weeks)),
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
        files = " and ".join(point[key] for key in ("file", "meetings_file") if key in point)
        lines.append(f"{changes}, {cost}: {files}")
        for move in point["moves"]:
            weeks = f" (week {', '.join(map(str, move['weeks']))})" if move["weeks"] else ""
            lines.append(f"  {move['class']}{weeks}: {move['from'] or 'unplaced'} -> {move['to']}")
    lines += (f"Notice: {message}" for message in report["obstacles"])
    return lines + [f"Still broken: {message}" for message in report["broken"]]
