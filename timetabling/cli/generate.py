"""`termplan generate`."""

import json
from pathlib import Path

import click

from timetabling.cli import data_dir_option
from timetabling.cli.data import counts_in_words, json_option, write_output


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
