"""Overload a synthetic programme, make each remedy's changes in its files, and plan again.

The week is cut to two days, and the first main lecture gets too small a hall.
"""

import csv
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import click
from phased import input_faults, report_of, rows, timetable_faults

Rows = list[dict[str, str]]
SCALE, DAYS, HALL = 0.1, ("Mon", "Tue"), "30"


def write(path: Path, table: Rows) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]))
        writer.writeheader()
        writer.writerows(table)


def overload(folder: Path, periods_a_day: int) -> None:
    periods, sections = rows(folder / "periods.csv"), rows(folder / "sections.csv")
    starts = sorted({row["start"] for row in periods})[:periods_a_day]
    write(folder / "periods.csv", [r for r in periods if r["day"] in DAYS and r["start"] in starts])
    write(folder / "sections.csv", [sections[0] | {"capacity": HALL}, *sections[1:]])


def apply(changes: Rows, folder: Path) -> list[object]:
    """As a planner would. Returns the options that the changes ask for."""
    sections, forecast = rows(folder / "sections.csv"), rows(folder / "forecast.csv")
    flags: list[object] = []
    for number, change in enumerate(changes, 1):
        row = {column: change[column] for column in sections[0]}
        if change["kind"] == "section":
            sections.append(row | {"section": f"added {number}"})
        elif change["kind"] == "seats":
            key = row["course"], row["section"]
            sections = [row if (r["course"], r["section"]) == key else r for r in sections]
        elif change["kind"] == "pair":
            forecast = [r for r in forecast if pair(r) != pair(change)]
        elif change["kind"] == "credits":
            flags += "--target-ects", change["amount"]
        else:
            flags += "--parallel-cap", change["capacity"]
    write(folder / "sections.csv", sections)
    write(folder / "forecast.csv", forecast)
    return flags


def pair(row: dict[str, str]) -> set[str]:
    return {row["first_subject"], row["second_subject"]}


@click.command(help=__doc__)
@click.option("--periods", "weeks", multiple=True, default=(6, 5), help="On each day.")
@click.option("--seconds", default=12.0, show_default=True, help="For each run.")
@click.option("--seed", default=0, show_default=True)
def main(weeks: tuple[int, ...], seconds: float, seed: int) -> None:
    subprocess.run([sys.executable, "-c", "import solver; solver.compile_kernels()"], check=True)
    print("| Synthetic files | Plan | Courses missed | Students short | Faults | Seconds |")
    print("|---|---|---:|---:|---:|---:|")
    sys.exit(sum(not remedies_work(periods, seconds, seed) for periods in weeks) > 0)


def remedies_work(periods: int, seconds: float, seed: int) -> bool:
    def run(name: str, folder: Path, *more: object) -> tuple[bool, Rows]:
        output = folder / "plan"
        flags = "--output-dir", output, "--seconds", seconds, "--seed", seed, *more
        report = report_of("phased", folder, *flags)
        plan, faults = report["phase_2"], [*timetable_faults(output), *input_faults(folder, output)]
        missed = sum(not row["section"] for row in rows(output / "quanta.csv"))
        short = report["phase_3"]["short_of_credits"]
        cells = name, plan["verdict"], missed, short, len(faults), report["seconds"]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        sound.append(not faults and (plan["verdict"] == "conflict-free") == (not missed))
        return not missed, rows(output / "remedies.csv")

    sound: list[bool] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder, remedies = Path(scratch, "in"), defaultdict(list)
        report_of("generate", "teachers", "--output", folder, "--scale", SCALE, "--seed", seed)
        overload(folder, periods)
        for change in run(f"A week of {len(DAYS) * periods} periods", folder)[1]:
            remedies[change["remedy"]].append(change)
        for number, changes in remedies.items():
            copy = shutil.copytree(folder, Path(scratch, number))
            kinds = ", ".join(change["kind"] for change in changes)
            worked, _ = run(f"After remedy {number}: {kinds}", copy, *apply(changes, copy))
            sound.append(worked)
    return bool(remedies) and all(sound)


if __name__ == "__main__":
    main()
