"""`termplan import` and `termplan generate`."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import click

from solver.errors import InputError
from timetabling.cli import data_dir_option

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def counts_in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{noun}: {count:,}" for noun, count in counts.items() if count)


def contents_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror})"
        raise InputError(cause, "Check its name and permissions.", file=str(path)) from error


def unwritable(path: Path, reason: str | None) -> InputError:
    cause = f"The file cannot be written ({reason})"
    return InputError(cause, "Choose another --output.", file=str(path))


def write_output(path: Path, contents: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents)
    except OSError as error:
        raise unwritable(path, error.strerror) from error


def _files_in(path: Path) -> list[Path]:
    """A folder stands for its CSV files."""
    if not path.is_dir():
        return [path]
    if not (found := sorted(path.glob("*.[cC][sS][vV]"))):
        raise InputError("The folder has no CSV files", "Name the files to import.", file=str(path))
    return found


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path)
@click.option("--term", "name", required=True, metavar="NAME", help="A new term, or one to update.")
@click.option("--formulation", default="UD2", show_default=True, help="For .ctt and .ectt.")
@click.option(
    "--date-order",
    type=click.Choice(["day-first", "month-first"]),
    help="How to read 03/04 in a spreadsheet.",
)
@click.option("--remove-missing", is_flag=True, help="Remove rows that the sheets do not list.")
@data_dir_option
@json_option
def import_command(
    files: tuple[Path, ...],
    name: str,
    formulation: str,
    date_order: str | None,
    remove_missing: bool,
    data_dir: Path | None,
    as_json: bool,
) -> None:
    """Import spreadsheets, a problem file with its solutions, or UniTime's data exchange files.

    A folder stands for its CSV files.
    """
    from timetabling import bootstrap

    contents = [(str(path), contents_of(path)) for given in files for path in _files_in(given)]
    bootstrap.setup(data_dir)
    from django.db import transaction

    from timetabling.exchange import import_term
    from timetabling.exchange.archives import unpacked
    from timetabling.exchange.recording import record_import
    from timetabling.exchange.spreadsheets import Options

    sheets = Options(date_order=date_order or "", remove_missing=remove_missing)
    contents = unpacked(contents)
    with transaction.atomic():
        imported = import_term(contents, name, formulation, sheets=sheets)
        record_import(imported, contents, None)
    term = imported.term
    if as_json:
        summary = {"term": term.name, "id": term.pk, "format": term.source_format}
        click.echo(json.dumps(summary | imported.summary()))
        return
    click.echo(f"Imported into {term.name}.")
    for verb in ("created", "updated", "removed"):
        if counts := counts_in_words(getattr(imported, verb)):
            click.echo(f"{verb.capitalize()} {counts.replace('_', ' ')}.")
    listed: tuple[Sequence[object], ...] = (imported.unused, imported.missing, imported.notes)
    for heading, lines in zip(("Not used", "Missing", "Notes"), listed, strict=True):
        if lines:
            click.echo("\n  ".join([f"\n{heading}:", *map(str, lines)]))


@click.command()
@click.argument("kind", type=click.Choice(["faculty", "university", "teachers", "school"]))
@click.option(
    "--output", type=Path, metavar="PATH", help="The ITC 2019 XML file; for teachers, a folder."
)
@click.option("--term", "name", metavar="NAME", help="The term to create, curricula included.")
@click.option(
    "--scale", default=1.0, show_default=True, help="The size, from 0.05 to 50; teachers, to 10."
)
@click.option("--seed", default=0, show_default=True, help="The same seed gives the same file.")
@data_dir_option
@json_option
def generate(
    kind: str,
    output: Path | None,
    name: str | None,
    scale: float,
    seed: int,
    data_dir: Path | None,
    as_json: bool,
) -> None:
    """Make a synthetic term, as a file or in the database.

    A faculty and a university have a feasible timetable. Teachers are for `termplan phased`.
    """
    if (output is None) == (name is None) or (name is not None and not name.strip()):
        raise click.UsageError("Give either --output PATH or --term NAME.")
    if kind == "teachers":
        from timetabling.cli.teachers import generate_programme

        generate_programme(output, (name or "").strip(), scale, seed, data_dir, as_json)
    elif kind == "school":
        from timetabling.cli.school import generate_school_term

        generate_school_term((name or "").strip(), scale, seed, data_dir, as_json)
    elif output:
        _generate_file(kind, output, scale, seed, as_json)
    elif name:
        _generate_term(kind, name.strip(), scale, seed, data_dir, as_json)


def _generate_term(
    kind: str, name: str, scale: float, seed: int, data_dir: Path | None, as_json: bool
) -> None:
    from timetabling import bootstrap

    bootstrap.setup(data_dir)
    from timetabling.synthetic.demo import load_term
    from timetabling.synthetic.shapes import SHAPES

    term = load_term(name, SHAPES[kind], scale, seed)
    parts = ("curricula", "offerings", "classes", "rooms", "instructors", "cohorts", "students")
    counts = {part: getattr(term, part).count() for part in parts}
    if as_json:
        click.echo(json.dumps({"term": name, "id": term.pk, "synthetic": True, "created": counts}))
    else:
        click.echo(f"Created the term {name}, a synthetic {kind} ({counts_in_words(counts)}).")


def _generate_file(kind: str, output: Path, scale: float, seed: int, as_json: bool) -> None:
    import solver
    from timetabling.synthetic.export import problem_for_file
    from timetabling.synthetic.generator import generate_term
    from timetabling.synthetic.shapes import SHAPES

    problem = problem_for_file(generate_term(SHAPES[kind], scale, seed).term)
    if output.is_dir():
        output /= f"{kind}.xml"
    write_output(output, solver.write_problem(problem, "itc2019"))
    parts = ("courses", "classes", "rooms", "instructors", "cohorts", "students")
    counts = {part: len(getattr(problem, part)) for part in parts}
    if as_json:
        click.echo(json.dumps({"file": str(output), "synthetic": True, **counts}))
    else:
        click.echo(f"Wrote a synthetic {kind} to {output} ({counts_in_words(counts)}).")
