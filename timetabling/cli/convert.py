"""`termplan convert`, which works on files and never loads Django."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

import solver
from solver.formats.itc2019.losses import Loss
from solver.scoring.wording import join
from timetabling.cli.data import contents_of, json_option, unwritable, write_output
from timetabling.cli.running import (
    a_file,
    formulation_option,
    skip_garbage_collection,
    why_unwritable,
)
from timetabling.cli.solving import LINES_SHOWN


class Converted(NamedTuple):
    data: bytes
    report: dict[str, Any]
    lines: list[str]


@click.command()
@click.argument("file", type=a_file)
@click.option(
    "--to", "target", type=click.Choice(["school", "fet", "itc2019"]), help="The format to write."
)
@click.option(
    "--solution", type=a_file, help="FET's answer, or with --from a solution of that file."
)
@click.option("--from", "converted", type=a_file, help="The school file that was made from FILE.")
@click.option("--output", type=a_file, required=True, help="The file to write.")
@formulation_option
@json_option
def convert(
    file: Path,
    target: str | None,
    solution: Path | None,
    converted: Path | None,
    output: Path,
    formulation: str,
    as_json: bool,
) -> None:
    """Write a problem in another format, or bring a solution back.

    \b
    termplan convert comp01.ctt --to fet --output comp01.fet
    termplan convert comp01.ctt --solution comp01_activities.xml --output comp01.sol
    termplan convert comp01.ctt --from school.txt --solution solved.txt --output comp01.sol
    """
    if bool(target) == bool(solution) or (converted and not solution):
        raise click.UsageError("Give either --to, or --solution with or without --from.")
    skip_garbage_collection()
    source = solver.read_problem(contents_of(file), file.name, formulation=formulation)
    inputs = [path for path in (file, solution, converted) if path and path.exists()]
    if output.exists() and any(map(output.samefile, inputs)):
        raise unwritable(output, "it is one of the files to convert")
    if reason := why_unwritable(output):
        raise unwritable(output, reason)
    try:
        done = _back(source, solution, converted) if solution else WRITERS[str(target)](source)
    except solver.InputError as error:
        error.file = error.file or (converted or file).name
        raise
    write_output(output, done.data)
    if as_json:
        click.echo(json.dumps({"file": str(output), **done.report}))
    else:
        click.echo("\n".join([f"Wrote {output}.", *done.lines]))
    click.get_current_context().exit(1 if done.report.get("hard") else 0)


def _to_school(source: solver.ProblemFile) -> Converted:
    from solver.formats.school.converting import school_file

    data, conversion = school_file(source.problem)
    return Converted(data, {"school": conversion.summary()}, conversion.sentences())


def _to_fet(source: solver.ProblemFile) -> Converted:
    from solver.formats.fet.writer import export

    return _with_losses(*export(source.problem))


def _to_itc2019(source: solver.ProblemFile) -> Converted:
    from solver.formats.itc2019.losses import losses
    from solver.formats.itc2019.numbering import numbered, replaced_keys

    problem = source.problem
    written, lost = numbered(problem), losses(problem)
    if codes := replaced_keys(problem, written):
        effect = "Ids are numbered from 1. Names are in attributes that other programs ignore."
        lost.append(Loss("Codes that are not numbers", effect, len(codes), join(codes)))
    return _with_losses(solver.write_problem(written, "itc2019"), lost)


WRITERS = {"school": _to_school, "fet": _to_fet, "itc2019": _to_itc2019}


def _with_losses(data: bytes, losses: Sequence[Loss]) -> Converted:
    lines = [f"  {x.what} ({x.affected:,}: {x.examples})\n    {x.effect}" for x in losses]
    heading = "What the format cannot hold:" if lines else "The format holds all of the problem."
    return Converted(data, {"losses": [loss._asdict() for loss in losses]}, [heading, *lines])


def _back(source: solver.ProblemFile, solution: Path, converted: Path | None) -> Converted:
    between = solver.read_problem(contents_of(converted), converted.name) if converted else source
    timetable = between.read_solution(contents_of(solution), solution.name)
    if converted:
        if between.format != "school":
            remedy = "For --from, choose the file that --to school wrote."
            raise solver.InputError("The file is not a school", remedy)
        from solver.school import from_school

        timetable = from_school(source.problem, between.problem, timetable)
    score = solver.score(source.problem, timetable)
    hard, total = source.tally(timetable, score)
    broken = [violation.message for violation in score.broken]
    lines = [
        f"Hard violations: {hard}",
        f"Total cost: {total}",
        *(f"  {m}" for m in broken[:LINES_SHOWN]),
    ]
    report = {"hard": hard, "total": total, "broken": broken}
    return Converted(source.write_solution(timetable), report, lines)
