"""`termplan generate teachers`."""

import json
from pathlib import Path

import click

from solver.phased.folder import files_of
from timetabling.cli.data import counts_in_words, unwritable, write_output
from timetabling.synthetic.teachers import generate_teachers

LABEL = "SYNTHETIC.txt"


def generate_programme(
    output: Path | None, name: str, scale: float, seed: int, data_dir: Path | None, as_json: bool
) -> None:
    """As a folder, or else as the term of this name."""
    dataset = generate_teachers(scale, seed)
    files, programme = files_of(dataset), dataset.programme
    counts = {
        "subjects": len({listing.subject for listing in programme.listings.values()} - {None}),
        "courses": len(programme.listings),
        "sections": len(programme.problem.classes),
        "lecturers": len(programme.problem.instructors),
        "students": len(dataset.students),
    }
    if output:
        made = (
            f"Synthetic data, made by: termplan generate teachers --scale {scale:g} --seed {seed}"
        )
        _write(output, {LABEL: f"{made}\n".encode(), **files})
    place = {"folder": str(output)} if output else _load(name, files, data_dir)
    if as_json:
        click.echo(json.dumps({**place, "synthetic": True, **counts}))
    else:
        where = output or f"the term {name}"
        click.echo(f"Wrote a synthetic programme to {where} ({counts_in_words(counts)}).")


def _write(folder: Path, files: dict[str, bytes]) -> None:
    taken = [folder / name for name in files if (folder / name).exists()]
    if taken and folder / LABEL not in taken:
        raise unwritable(taken[0], "it is there already, and is not synthetic")
    for name, contents in files.items():
        write_output(folder / name, contents)


def _load(name: str, files: dict[str, bytes], data_dir: Path | None) -> dict[str, object]:
    from timetabling import bootstrap

    bootstrap.setup(data_dir)
    from django.db import transaction

    from timetabling.exchange import import_term
    from timetabling.models import Term
    from timetabling.storage.writing import name_taken

    with transaction.atomic():
        if Term.objects.filter(name=name).exists():
            raise name_taken(name)
        term = import_term(list(files.items()), name).term
    return {"term": term.name, "id": term.pk}
