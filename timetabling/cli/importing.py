"""`termplan import`."""

import json
from collections.abc import Sequence
from pathlib import Path

import click

from solver.errors import InputError
from timetabling.cli import data_dir_option
from timetabling.cli.data import contents_of, counts_in_words, json_option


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
