"""The capacity tables: fewest seats and periods, and seats against quality on comp18.

Each runs `termplan capacity` as a user would. ../shared/check/cbctt.py scores every point on the
problem written with it. Name instances to run only those; the curve runs if comp18 is among them.
"""

import sys
import tempfile
from pathlib import Path

import click
from solving import SHARED, TERMPLAN, Report, header, reference, row, run

import solver

KNOWN = {line["instance"]: line for line in reference("cbctt.tsv")}
CURVE, THESIS_ENDS = "comp18", {300: 221, 550: 59}  # table 8.4


def studied(name: str, seconds: float, *options: str) -> Report:
    """Each point gains its `checked` quality, which leaves out room stability."""
    with tempfile.TemporaryDirectory() as folder:
        file = SHARED / f"data/cbctt/{name}.ctt"
        common = "--seconds", seconds, "--output-dir", folder, "--json"
        report = run(TERMPLAN, "capacity", file, *options, *common)
        for point in report["front"]:
            checked = run(
                sys.executable, SHARED / "check/cbctt.py", point["problem"], point["file"]
            )
            written = solver.read_problem(Path(point["problem"]).read_bytes()).problem
            point["checked"] = checked["total"] - checked["stability"]
            seats = sum(room.capacity for room in written.rooms)
            agrees = (point["checked"], seats) == (point["total"], point["seats"])
            if checked["hard"] or checked["capacity"] or not agrees:
                raise click.ClickException(f"The checker rejects a point of {name}: {checked}")
        return report


def fewest(name: str, seconds: float) -> list[object]:
    cells: list[object] = [name]
    matched = True
    for what in ("seats", "periods"):
        report, known = (
            studied(name, seconds, "--minimize", what),
            int(KNOWN[name][f"fewest_{what}"]),
        )
        cells += [report[what], known, report["wall"]]
        matched = matched and report[what] == known and report["proven"]
    cells.append("yes" if matched else "NO" + doubt(name))
    row(*cells)
    return cells


def doubt(name: str) -> str:
    problem = solver.read_problem((SHARED / f"data/cbctt/{name}.ctt").read_bytes()).problem
    places = len(problem.rooms) * int(KNOWN[name]["fewest_periods"])
    lectures = len(problem.classes)
    return f": the reference has {places} places for {lectures} lectures" * (lectures > places)


def curve(seconds: float) -> None:
    report = studied(CURVE, seconds, "--minimize", "seats", "--against", "quality")
    print()
    header("Seats", "Rooms", "Quality")
    for point in report["front"]:
        sizes = (f"{s['rooms']} of {s['seats']}" for s in point["profile"] if s["rooms"])
        row(point["seats"], ", ".join(sizes), point["checked"])
    print(f"\n{CURVE} took {report['wall']:.0f} s.\n")
    header("At most these seats", "Termplan", "Thesis")
    for seats, thesis in THESIS_ENDS.items():
        costs = (point["checked"] for point in report["front"] if point["seats"] <= seats)
        row(seats, min(costs, default="none"), thesis)


@click.command(help=__doc__)
@click.argument("instances", nargs=-1, type=click.Choice(list(KNOWN)))
@click.option("--seconds", default=30.0, show_default=True, help="For each minimum.")
@click.option("--curve-seconds", default=300.0, show_default=True)
def main(instances: tuple[str, ...], seconds: float, curve_seconds: float) -> None:
    solver.compile_kernels()
    names = instances or tuple(KNOWN)
    rows = [fewest(name, seconds) for name in names]
    if CURVE in names:
        curve(curve_seconds)
    print()
    titles = "Fewest seats", "Reference", "Wall (s)", "Fewest periods", "Reference", "Wall (s)"
    header("Instance", *titles, "Matched and proven")
    for cells in rows:
        row(*cells)


if __name__ == "__main__":
    main()
