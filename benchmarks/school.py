"""`via-school` on comp01 to comp14, beside table 12 of Nurmi and Kyngäs.

Each run is `termplan solve`, scored by the checker in ../shared/check.
"""

import click
from solving import SHARED, header, reference, row, solve

import solver
from solver.school.run import compile_school_kernel

INSTANCES = [f"comp{number:02}" for number in range(1, 15)]


@click.command(help=__doc__)
@click.argument("instances", nargs=-1, type=click.Choice(INSTANCES))
@click.option("--seconds", default=60, show_default=True)
@click.option("--threads", default=1, show_default=True)
def main(instances: tuple[str, ...], seconds: int, threads: int) -> None:
    solver.compile_kernels()
    compile_school_kernel()
    known, missed = {line["instance"]: line for line in reference("cbctt.tsv")}, []
    titles = "Difficulty", "Level", "Courses eased", "Hard", "Termplan", "Paper", "Best known"
    header("Instance", *titles, "Seconds")
    for name in instances or INSTANCES:
        options = "--algorithm", "via-school", "--threads", str(threads)
        ours = solve(SHARED / f"data/cbctt/{name}.ctt", seconds, "cbctt.py", *options)
        school, paper = ours["school"], known[name]["via_school"]
        eased = len({easing["course"] for easing in school["easings"]})
        figures = ours["hard"], ours["total"], paper, known[name]["best_known"], ours["wall"]
        row(name, f"{school['difficulty']:.3f}", school["level"], eased, *figures)
        if ours["hard"] or (paper.isdigit() and ours["total"] > int(paper)):
            missed.append(name)
    if missed:
        raise click.ClickException(f"Infeasible, or worse than the paper: {', '.join(missed)}")


if __name__ == "__main__":
    main()
