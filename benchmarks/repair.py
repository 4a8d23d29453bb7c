"""Repair, as in section 7.4 of Lindahl's thesis and on two terms with students. Prints Markdown.

Each case runs `termplan repair` as a user would. Every point is scored by the independent checker,
and its changes and its disruption are checked here from the files.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import click
from solving import SHARED, TERMPLAN, header, reference, row

import solver

DATA = SHARED / "data/cbctt"
COMPETITION = tuple(f"comp{number:02d}" for number in range(1, 22))
TERMS = ("muni-fi-spr16", "faculty")
SECONDS_FOR_A_START = 20
# From tables 7.2 to 7.6: the mean fewest changes, and the median % lost there and at the end.
THESIS = {
    "One placement forbidden": (1.1, 10, 2),
    "Four courses may not overlap": (2.5, 23, 2),
    "Room closed for a day": (3.8, 7, 5),
    "Period lost": (14.5, 232, 159),
}

Report = dict[str, Any]
Lecture = tuple[str, ...]  # course, room, day and period


class Case(NamedTuple):
    option: str
    value: str
    holds: Callable[[list[Lecture]], bool]


def lectures(path: Path) -> list[Lecture]:
    return [tuple(line.split()) for line in path.read_text().splitlines() if line.strip()]


def json_of(*command: object) -> Report:
    begun = time.monotonic()
    ran = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if not ran.stdout:
        raise click.ClickException(ran.stderr)
    return {**json.loads(ran.stdout), "wall": time.monotonic() - begun}


def repaired(problem: Path, solution: Path, folder: str, *options: object) -> Report:
    report = json_of(
        TERMPLAN, "repair", problem, solution, "--output-dir", folder, "--json", *options
    )
    checker = SHARED / "check" / ("cbctt.py" if problem.suffix == ".ctt" else "itc2019.py")
    for point in report["front"]:
        checked = json_of(sys.executable, checker, problem, point["file"])
        if (checked["hard"], checked["total"]) != (0, point["total"]):
            raise click.ClickException(f"{problem.name} {options}: the checker says {checked}")
    return report


def closed_room(room: str, day: str) -> Case:
    return Case(
        "--close-room", f"{room}:{day}", lambda new: all(n[1:3] != (room, day) for n in new)
    )


def drawn_cases(name: str, seed: int) -> Iterator[Case]:
    """Drawn until each makes the solution infeasible, as the thesis's do."""
    given, chance = (
        sorted(lectures(DATA / f"solutions/{name}.sol")),
        random.Random(f"{name} {seed}"),
    )
    lecture = chance.choice(given)
    yield Case("--forbid", ":".join(lecture), lambda new: lecture not in new)

    def are_apart(new: list[Lecture]) -> bool:
        return all(a[2:] != b[2:] for a, b in combinations([n for n in new if n[0] in four], 2))

    four: list[str] = []
    while are_apart(given):
        four = chance.sample(sorted({course for course, *_ in given}), 4)
    yield Case("--no-overlap", ",".join(four), are_apart)
    yield closed_room(*chance.choice(sorted({one[1:3] for one in given})))
    period = chance.choice(sorted({one[2:] for one in given}))
    yield Case("--close-period", ":".join(period), lambda new: all(n[2:] != period for n in new))


def competition_case(name: str, case: Case, seconds: float) -> Report:
    solution = DATA / f"solutions/{name}.sol"
    with tempfile.TemporaryDirectory() as folder:
        options = case.option, case.value, "--seconds", seconds
        report = repaired(DATA / f"{name}.ctt", solution, folder, *options)
        for point in report["front"]:
            new = lectures(Path(point["file"]))
            if len(set(lectures(solution)) - set(new)) != point["changes"] or not case.holds(new):
                raise click.ClickException(f"{name} {case.option}: {point} is not that repair")
    return report


def curve(report: Report) -> str:
    points = (f"{p['changes']}:{p['total']}{'*' * p['proven']}" for p in report["front"])
    return " ".join(points) or ("impossible" if report["impossible"] else "none found")


def median_loss(reports: list[Report], point: int) -> str:
    """The thesis's formula 7.8, which has no value for comp11: that costs 0."""
    losses = [r["front"][point]["total"] / r["before"] - 1 for r in reports if r["before"]]
    return f"{statistics.median(losses):.0%}" if losses else "-"


def thesis_cases(names: list[str], seconds: float, seed: int, jobs: int) -> list[list[object]]:
    header("Instance", "Disruption", "Before", "Changes:cost (* proven)", "First (s)", "Wall (s)")
    reports: dict[str, list[Report]] = {kind: [] for kind in THESIS}
    cases = [
        (name, kind, case)
        for name in names
        for kind, case in zip(THESIS, drawn_cases(name, seed), strict=True)
    ]
    with ThreadPoolExecutor(jobs) as pool:
        found = pool.map(lambda one: competition_case(one[0], one[2], seconds), cases)
        for (name, kind, case), report in zip(cases, found, strict=True):
            reports[kind].append(report)
            times = report["first_seconds"] or "", report["wall"]
            row(name, f"{case.option} {case.value}", report["before"], curve(report), *times)
    return [summary(kind, cases) for kind, cases in reports.items()]


def summary(kind: str, cases: list[Report]) -> list[object]:
    found, (changes, first, last) = [r for r in cases if r["front"]], THESIS[kind]
    impossible = sum(r["impossible"] for r in cases)
    counts = f"{len(found)} of {len(cases)}" + f" ({impossible} impossible)" * bool(impossible)
    if not found:
        return [kind, counts]
    return [
        kind,
        counts,
        sum(r["front"][0]["fewest_proven"] for r in found),
        f"{statistics.mean(r['front'][0]['changes'] for r in found):.1f} ({changes})",
        f"{median_loss(found, 0)} ({first}%)",
        f"{median_loss(found, -1)} ({last}%)",
        max(r["first_seconds"] for r in found),
        max(r["wall"] for r in cases),
    ]


def reference_case(known: dict[str, str], seconds: float) -> list[object]:
    report = competition_case(known["instance"], closed_room(known["room"], known["day"]), seconds)
    ours = [f"{point['changes']}:{point['total']}" for point in report["front"]]
    matched = ours[: len(theirs := known["changes:cost"].split())] == theirs
    closed = f"{known['room']}:{known['day']}"
    return [known["instance"], closed, " ".join(theirs), curve(report), "yes" if matched else "NO"]


def term_case(name: str, seconds: float) -> list[object]:
    """Of the rooms that are no class's only one, the busiest closes on its busiest weekday."""
    with tempfile.TemporaryDirectory() as folder:
        problem, start = SHARED / f"data/itc2019/{name}.xml", Path(folder, "start.xml")
        if name == "faculty":
            problem = Path(folder, "faculty.xml")
            json_of(TERMPLAN, "generate", name, "--output", problem, "--json")
        json_of(
            TERMPLAN,
            "solve",
            problem,
            "--output",
            start,
            "--json",
            "--seconds",
            SECONDS_FOR_A_START,
        )
        placed = list(ElementTree.parse(start).iter("class"))
        use = Counter(
            (item.get("room"), day)
            for item in placed
            for day, meets in enumerate(item.get("days", ""))
            if meets == "1" and item.get("room")
        )
        movable = {
            item.get("id")
            for item in ElementTree.parse(problem).iter("class")
            if len(item.findall("room")) > 1
        }
        stuck = {item.get("room") for item in placed if item.get("id") not in movable}
        room, day = max(use, key=lambda pair: (pair[0] not in stuck, use[pair]))
        report = repaired(
            problem, start, folder, "--close-room", f"{room}:{day}", "--seconds", seconds
        )
    return [
        name,
        use[room, day],
        report["before"],
        curve(report),
        "yes" if any(point["fewest_proven"] for point in report["front"]) else "no",
        report["first_seconds"] or "",
        report["wall"],
    ]


@click.command(help=__doc__)
@click.argument("instances", nargs=-1, type=click.Choice([*COMPETITION, *TERMS]))
@click.option("--seconds", default=8.0, show_default=True, help="For each competition case.")
@click.option("--long-seconds", default=30.0, show_default=True, help="For each term.")
@click.option("--seed", default=0, show_default=True)
@click.option("--jobs", default=1, show_default=True, help="Competition cases at a time.")
def main(
    instances: tuple[str, ...], seconds: float, long_seconds: float, seed: int, jobs: int
) -> None:
    solver.compile_kernels()
    names, tables = instances or (*COMPETITION, *TERMS), {}
    if competition := [name for name in names if name in COMPETITION]:
        titles = "Disruption", "Repaired", "Fewest proven", "Mean fewest changes (thesis)"
        losses = "Median loss at the fewest (thesis)", "At the curve's end (thesis)"
        times = "Slowest first repair (s)", "Slowest curve (s)"
        tables[*titles, *losses, *times] = thesis_cases(competition, seconds, seed, jobs)
    known = [line for line in reference("repair.tsv") if line["instance"] in names]
    titles = "Instance", "Room closed", "Reference", "Termplan (* proven)", "Matched"
    tables[titles] = [shown(reference_case(line, seconds)) for line in known]
    titles = (
        "Term",
        "Classes hit",
        "Before",
        "Changes:cost",
        "Fewest proven",
        "First (s)",
        "Wall (s)",
    )
    tables[titles] = [shown(term_case(name, long_seconds)) for name in names if name in TERMS]
    for titles, rows in tables.items():
        if rows:
            print()
            header(*titles)
            for cells in rows:
                row(*cells)


def shown(cells: list[object]) -> list[object]:
    row(*cells)
    return cells


if __name__ == "__main__":
    main()
