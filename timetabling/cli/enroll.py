"""`termplan enroll`, which works on files and never loads Django."""

import json
import time
from pathlib import Path

import click

from solver import enrollment
from solver.enrollment.cautions import find_warnings
from solver.tables import has_guessed_encoding
from timetabling.cli.data import contents_of, json_option, unwritable, write_output

WARNINGS_SHOWN = 10


@click.command()
@click.argument("curricula", type=Path)
@click.option("--output", required=True, type=Path, metavar="FILE", help="The CSV file to write.")
@click.option("--seed", default=0, show_default=True, help="The same seed gives the same file.")
@click.option(
    "--algorithm", type=click.Choice(enrollment.ALGORITHMS), default="auto", show_default=True
)
@click.option("--threads", type=click.IntRange(1, 256), help="[default: one per core, up to 8]")
@json_option
def enroll(
    curricula: Path, output: Path, seed: int, algorithm: str, threads: int | None, as_json: bool
) -> None:
    """Generate students and their courses from a table of curricula, as CSV or a workbook."""
    from rich.console import Console
    from rich.progress import Progress

    begun = time.monotonic()
    data = contents_of(curricula)
    years = enrollment.read_curricula(data, str(curricula))
    if output.exists() and output.samefile(curricula):
        raise unwritable(output, "it is the curricula file")
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Classifications", total=len(years))
        results = enrollment.generate(
            years,
            seed=seed,
            algorithm=algorithm,
            threads=threads,
            on_progress=lambda done, _: bar.update(task, completed=done),
        )
    write_output(output, enrollment.write_enrollments(years, results))
    warnings = [f"{y.label}: {w.message}" for y in years for w in find_warnings(y)]
    if has_guessed_encoding(data):
        warnings.insert(0, "The file is not Unicode. If accents came out wrong, save it as UTF-8.")
    total, students = sum(r.distance for r in results), sum(year.students for year in years)
    if as_json:
        report = {
            "total": total,
            "classifications": len(years),
            "students": students,
            "enrollments": sum(len(taken) for result in results for taken in result.students),
            "each": {year.label: r.distance for year, r in zip(years, results, strict=True)},
            "warnings": warnings,
            "seconds": round(time.monotonic() - begun, 2),
        }
        click.echo(json.dumps(report))
        return
    for warning in warnings[:WARNINGS_SHOWN]:
        click.echo(warning, err=True)
    if len(warnings) > WARNINGS_SHOWN:
        click.echo(f"And {len(warnings) - WARNINGS_SHOWN} more; --json lists them all.", err=True)
    click.echo(f"Wrote {output} (classifications: {len(years):,}, students: {students:,}).")
    click.echo(f"Distance from the target overlaps: {total:,}")
