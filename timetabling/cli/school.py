"""`termplan generate school`."""

import json
from pathlib import Path

import click

from solver import InputError

SCALES = (0.25, 6.5)  # one to 26 base groups in a year


def generate_school_term(
    name: str, scale: float, seed: int, data_dir: Path | None, as_json: bool
) -> None:
    if not name:
        raise click.UsageError("A school needs --term NAME. Its pages then offer its workbook.")
    if not SCALES[0] <= scale <= SCALES[1]:
        raise InputError(f"A school cannot have the scale {scale:g}", "Use 0.25 to 6.5.")
    from timetabling import bootstrap

    bootstrap.setup(data_dir)
    from timetabling.storage.writing import store_snapshot
    from timetabling.synthetic.school import generate_school

    school = generate_school(scale, seed)
    school.name = name
    term = store_snapshot(school)
    parts = ("cohorts", "instructors", "rooms", "classes")
    counts = {part: len(getattr(school, part)) for part in parts}
    if as_json:
        click.echo(json.dumps({"term": name, "id": term.pk, "synthetic": True, "created": counts}))
    else:
        words = "{cohorts} groups, {instructors} teachers, {rooms} rooms, {classes} lessons"
        click.echo(f"Created the term {name}, a synthetic school ({words.format(**counts)}).")
