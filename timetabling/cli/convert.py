"""`termplan convert`, which works on files and never loads Django."""

import click

import solver
from timetabling.cli.data import contents_of, write_output
from timetabling.cli.running import a_file


@click.command()
@click.argument("file", type=a_file)
@click.option("--to", "target", type=click.Choice(["itc2019"]), required=True)
@click.option("--output", type=a_file, required=True)
def convert(file, target, output):
    """Write a problem in another format."""
    problem = solver.read_problem(contents_of(file), file.name).problem
    write_output(output, solver.write_problem(problem, target))
