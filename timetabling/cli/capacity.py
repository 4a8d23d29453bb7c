"""`termplan capacity`, which works on files and never loads Django."""

import json
import time
from pathlib import Path
from typing import Any

import click

import solver
from solver.capacity import Minimize, Point, Scenario, Study, study
from solver.compiling import are_compiled
from solver.formats.school import reader as school_reader
from solver.formats.school import writer as school_writer
from solver.formats.text import decode
from solver.school import as_problem
from solver.school.revising import revised
from timetabling.cli.data import contents_of, json_option, unwritable_folder, write_output
from timetabling.cli.running import (
    OVERHEAD_SECONDS,
    a_file,
    formulation_option,
    interrupts,
    why_unwritable,
)
from timetabling.cli.scenarios import read_scenario
from timetabling.cli.studies import Report, in_words, report_of

LOADING_SECONDS = 1.5  # of OR-Tools and Numba
WRITING_SHARE = 0.02  # of the time
ENDINGS = {"ctt": (".ctt", ".sol"), "ectt": (".ectt", ".sol"), "school": (".txt", ".solution.txt")}


@click.command()
@click.argument("file", type=a_file)
@click.option(
    "--minimize", type=click.Choice(["seats", "periods"]), help="What to find the fewest of."
)
@click.option("--against", type=click.Choice(["quality", "periods"]), help="Trace a curve.")
@click.option(
    "--step",
    type=click.IntRange(1, 10**6),
    default=25,
    show_default=True,
    help="Room sizes are multiples of this.",
)
@click.option("--close-room", metavar="ROOM", multiple=True, help="Scenario: the room closes.")
@click.option("--close-building", metavar="NAME", multiple=True, help="Scenario: its rooms close.")
@click.option("--end-at", metavar="16:00", help="Scenario: teaching ends by then.")
@click.option("--grow", type=float, metavar="PERCENT", help="Scenario: enrollment grows.")
@click.option("--give-up-rooms", is_flag=True, help="Scenario: find rooms that can go together.")
@click.option("--start", type=a_file, metavar="SOLUTION", help="A solution to set out from.")
@click.option(
    "--output-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write each point's problem and solution.",
)
@click.option(
    "--seconds",
    type=click.FloatRange(0, 10**7, min_open=True),
    default=60,
    show_default=True,
    help="Wall time for everything, at most.",
)
@click.option("--seed", type=int, default=0, show_default=True)
@formulation_option
@json_option
def capacity(
    file: Path,
    minimize: Any,
    against: Any,
    step: int,
    start: Path | None,
    output_dir: Path | None,
    seconds: float,
    seed: int,
    formulation: str,
    as_json: bool,
    **changes: Any,
) -> None:
    """Find the fewest seats or periods, or what a scenario would cost.

    Give --minimize, or any of the scenario options, which apply together.
    """
    begun = time.monotonic()
    is_scenario = any(changes.values()) or changes["grow"] is not None
    if is_scenario == bool(minimize) or (against and is_scenario):
        raise click.UsageError("Give either --minimize, or a scenario such as --end-at 16:00.")
    data = contents_of(file)
    source = solver.read_problem(data, file.name, formulation=formulation)
    question = (
        Minimize(minimize, against, step=step)
        if minimize
        else read_scenario(source.problem, **changes)
    )
    given = source.read_solution(contents_of(start), start.name) if start else source.timetable
    if output_dir and (reason := why_unwritable(output_dir)):
        raise unwritable_folder(output_dir, reason)
    spent = time.monotonic() - begun
    if not are_compiled():
        click.echo("Compiling the search. This happens once, and takes half a minute.", err=True)
    left = seconds * (1 - WRITING_SHARE) - 2 * spent - LOADING_SECONDS - OVERHEAD_SECONDS
    with interrupts() as interrupted:
        stop = solver.Stop(seconds=max(left, seconds / 2), requested=interrupted.is_set)
        result = study(
            source.problem, question, stop, seed=seed, start=given, on_progress=_Ticker()
        )
    report = report_of(source.problem, question, result)
    if output_dir:
        inputs = {path.resolve() for path in (file, start) if path}
        points = [*zip(result.front, report["front"], strict=True)]
        points += [(result.baseline, report["baseline"])] if result.baseline else []
        for point, entry in points:
            stem = "baseline" if point is result.baseline else _stem(question, point)
            entry |= _write(source.format, data, point, output_dir / stem, inputs)
    report["seconds"] = round(time.monotonic() - begun, 2)
    click.echo(json.dumps(report) if as_json else "\n".join(in_words(report, question)))
    answer = result.front[-1] if result.front else result.baseline
    done = answer and not answer.faults and not result.obstacles
    click.get_current_context().exit(0 if done else 1)


class _Ticker:
    """Prints a line whenever the study has news."""

    said = ""

    def __call__(self, so_far: Study) -> None:
        news = so_far.stage
        for point in so_far.front[-1:]:
            news += f": {point.seats} seats, {point.periods} periods, cost {point.total}"
        if news != self.said:
            self.said = news
            click.echo(f"{so_far.seconds:.1f} s, {news}", err=True)


def _stem(question: Minimize | Scenario, point: Point) -> str:
    if isinstance(question, Scenario):
        return f"given-up-{len(point.given_up)}" if point.given_up else "scenario"
    return f"seats-{point.seats}-periods-{point.periods}"


def _write(format: str, original: bytes, point: Point, stem: Path, inputs: set[Path]) -> Report:
    """Never over one of the inputs, which an earlier study may have written here."""
    endings = ENDINGS.get(format, (".xml", ".solution.xml"))
    while inputs & {stem.with_suffix(ending).resolve() for ending in endings}:
        stem = stem.with_name(f"{stem.name}-new")
    problem, solution = map(stem.with_suffix, endings)
    if format == "school":
        school = revised(school_reader.read(decode(original)), point.problem)
        solved, written = as_problem(school), school_writer.write(school)
    else:
        solved, written = point.problem, solver.write_problem(point.problem, format)
    write_output(problem, written)
    write_output(solution, solver.write_solution(solved, point.timetable, format))
    return {"problem": str(problem), "file": str(solution)}
