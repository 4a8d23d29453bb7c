"""The solver's published tables. Each runs `termplan solve` as a user would, and prints Markdown.

Totals come from the independent checkers in ../shared/check wherever they read the format.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import click

import solver

SHARED = Path(__file__).resolve().parents[2] / "shared"
TERMPLAN = Path(sys.executable).with_name("termplan")
THREADS = 2
ERLANGEN = {"erlangen2012_1": 9648, "erlangen2013_2": 11120}  # Lindahl's thesis, at 2,600 s
CRITERIA = ("student", "time", "room", "distribution", "instructor", "spread")

Report = dict[str, Any]


def seconds_option(default: int) -> Any:
    return click.option("--seconds", default=default, show_default=True)


def row(*cells: object) -> None:
    words = (
        f"{c:,}" if isinstance(c, int) else f"{c:,.1f}" if isinstance(c, float) else c
        for c in cells
    )
    print("|", " | ".join(map(str, words)), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def reference(name: str) -> list[dict[str, str]]:
    with open(SHARED / "reference" / name, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def run(*command: object) -> Report:
    """A command's JSON, with its wall time and peak memory."""
    begun = time.monotonic()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE)
    assert process.stdout
    report = json.load(process.stdout)
    peak = os.wait4(process.pid, 0)[2].ru_maxrss
    return {**report, "wall": time.monotonic() - begun, "megabytes": peak // 1024}


def as_ctt(path: Path, folder: Path) -> Path:
    """The checker reads `.ctt` only: drop the extended format's last table."""
    text = path.read_text()
    (folder / "plain.ctt").write_text(text[: text.index("ROOM_CONSTRAINTS:")] + "END.\n")
    return folder / "plain.ctt"


def solve(path: Path, seconds: int, checker: str | None, *options: str) -> Report:
    with tempfile.TemporaryDirectory() as name:
        output = Path(name, "solution")
        limits = "--seconds", seconds, "--threads", THREADS
        report = run(TERMPLAN, "solve", path, "--output", output, "--json", *limits, *options)
        if checker:
            problem = as_ctt(path, Path(name)) if path.suffix == ".ectt" else path
            checked = run(sys.executable, SHARED / "check" / checker, problem, output)
            if (checked["hard"], checked["total"]) != (report["hard"], report["total"]):
                raise click.ClickException(f"{path.name}: the checker says {checked}")
    return report


@click.group(help=__doc__)
def main() -> None:
    solver.compile_kernels()


@main.command()
@seconds_option(60)
def itc2019(seconds: int) -> None:
    header("Instance", "Hard", "Termplan", "UniTime", "Best known", "Gap", "Wall time (s)")
    gaps = []
    for known in reference("itc2019.tsv"):
        ours = solve(SHARED / f"data/itc2019/{known['instance']}.xml", seconds, "itc2019.py")
        theirs = int(known["unitime"]) if known["unitime"].isdigit() else known["unitime"]
        best, gap = int(known["best_known"] or 0), ""
        if best:
            gaps.append(ours["total"] / best - 1)
            gap = f"{gaps[-1]:.1%}"
        row(known["instance"], ours["hard"], ours["total"], theirs, best or "", gap, ours["wall"])
    row("Median", "", "", "", "", f"{statistics.median(gaps):.1%}", "")


@main.command()
@seconds_option(60)
def itc2007(seconds: int) -> None:
    header("Instance", "Hard", "Termplan", "Kiefer et al.", "2007 winner, here", "Best known")
    table = []
    for known in reference("cbctt.tsv"):
        ours = solve(SHARED / f"data/cbctt/{known['instance']}.ctt", seconds, "cbctt.py")
        theirs = float(known["kiefer"]), int(known["muller_here_60s"]), int(known["best_known"])
        table.append((ours["hard"], ours["total"], *theirs))
        row(known["instance"], *table[-1])
    row("Sum", *map(sum, zip(*table, strict=True)))


@main.command()
@seconds_option(300)
def erlangen(seconds: int) -> None:
    header("Instance", "Hard", "Termplan", "Lindahl's matheuristic")
    for name, theirs in ERLANGEN.items():
        ours = solve(SHARED / f"data/cbctt/{name}.ectt", seconds, "cbctt.py")
        row(name, ours["hard"], ours["total"], theirs)


@main.command()
@seconds_option(60)
def purdue(seconds: int) -> None:
    header("File", "Timetable", "Hard", "Total", *map(str.capitalize, CRITERIA))
    for path in sorted((SHARED / "data/purdue").glob("*.xml")):
        reports = {"Termplan": solve(path, seconds, None)}
        if solver.read_problem(path.read_bytes()).timetable:
            reports["UniTime"] = run(TERMPLAN, "check", path, path, "--json")
        for author, report in reports.items():
            costs = (report["costs"][name] for name in CRITERIA)
            row(path.stem, author, report["hard"], float(report["total"]), *costs)


@main.command()
@seconds_option(300)
def university(seconds: int) -> None:
    """The generated university, then ten times that for a fifth of the time."""
    header(
        "Scale",
        "Classes",
        "Limit (s)",
        "Hard",
        "Total",
        "Load (s)",
        "Complete (s)",
        "Peak (MB)",
        "µs a move",
    )
    with tempfile.TemporaryDirectory() as name:
        for scale, limit in (1, seconds), (10, seconds // 5):
            path = Path(name, "university.xml")
            size = run(
                TERMPLAN, "generate", "university", "--scale", scale, "--output", path, "--json"
            )
            ours = solve(path, limit, "itc2019.py")
            per_move = (
                1e6 * THREADS * (ours["seconds"] - ours["setup_seconds"]) / ours["iterations"]
            )
            times = ours["setup_seconds"], ours["complete_seconds"]
            row(
                scale,
                size["classes"],
                limit,
                ours["hard"],
                ours["total"],
                *times,
                ours["megabytes"],
                per_move,
            )


@main.command()
@seconds_option(10)
def algorithms(seconds: int) -> None:
    files = {"itc2019/muni-fi-spr16.xml": "itc2019.py", "cbctt/comp07.ctt": "cbctt.py"}
    header("Algorithm", *(Path(file).stem for file in files))
    for algorithm in (name for name in solver.ALGORITHMS if name != "via-school"):
        reports = (
            solve(SHARED / "data" / file, seconds, checker, "--algorithm", algorithm)
            for file, checker in files.items()
        )
        row(f"`{algorithm}`", *("infeasible" if r["hard"] else r["total"] for r in reports))


if __name__ == "__main__":
    main()
