"""Time `termplan phased` on synthetic programmes, and check its files.

The check reads the CSV files alone, and uses none of Termplan's code.
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import click

TERMPLAN = Path(sys.executable).with_name("termplan")
TARGET_SECONDS = {1: 60, 2: 300}
SHARE_OF_TARGET = 0.9
LEAST_SERVED = 0.9  # of the students: files that allocate nobody have no fault either
TARGET_CREDITS, DEGREE_CREDITS = 20, 240


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def parts(cell: str) -> list[str]:
    return [part.strip() for part in cell.split(";") if part.strip()]


def timetable_faults(output: Path) -> Iterator[str]:
    """What the two output files show on their own."""
    sections, busy, taken = {}, Counter(), Counter()
    for row in rows(output / "sections.csv"):
        if (key := (row["course"], row["section"])) in sections:
            yield f"{key} is listed twice"
        if not (row["day"].isdigit() and row["period"].isdigit()):
            yield f"{key} has no period"
        sections[key] = row
        busy.update(
            ("lecturer", name, row["day"], row["period"]) for name in parts(row["lecturer"])
        )
    for row in rows(output / "allocations.csv"):
        if (key := (row["course"], row["section"])) not in sections:
            yield f"{key} is allocated, but does not exist"
            continue
        taken[key] += 1
        busy["student", row["student"], sections[key]["day"], sections[key]["period"]] += 1
    for (kind, name, day, period), count in busy.items():
        if count > 1:
            yield f"The {kind} {name} has {count} things on day {day} in period {period}"
    for key, count in taken.items():
        if count > int(sections[key]["capacity"]):
            yield f"{key} is over capacity, with {count}"


def input_faults(folder: Path, output: Path) -> Iterator[str]:
    """What could make a timetable look good: other sections, or courses of no use to a student."""
    columns = "course", "section", "lecturer", "capacity"
    given, written = (
        {tuple(row[column] for column in columns) for row in rows(place / "sections.csv")}
        for place in (folder, output)
    )
    yield from (f"{section} differs from the input" for section in given ^ written)
    courses = {row["course"]: row for row in rows(folder / "courses.csv")}
    periods = rows(folder / "periods.csv")
    days, starts = (len({row[column] for row in periods}) for column in ("day", "start"))
    mains = Counter()
    for row in (row for row in rows(output / "sections.csv") if row["day"]):
        if int(row["day"]) >= days or int(row["period"]) >= starts:
            yield f"{row['course']} is outside the week"
        if courses[row["course"]]["main"] == "yes":
            mains[courses[row["course"]]["term"], row["day"], row["period"]] += 1
    yield from (f"Main lectures of term {key[0]} overlap" for key, n in mains.items() if n > 1)
    students = {row["student"]: row for row in rows(folder / "students.csv")}
    exams = rows(folder / "exams.csv") + rows(folder / "new_exams.csv")
    passed, allocated = {(row["student"], row["course"]) for row in exams}, set()
    for row in rows(output / "allocations.csv"):
        who, code = row["student"], row["course"]
        subjects = "all", students[who]["first_subject"], students[who]["second_subject"]
        if courses[code]["subject"] not in subjects or (who, code) in passed:
            yield f"{who} does not need {code}"
        if (who, code) in allocated:
            yield f"{who} has {code} twice"
        if any((who, other) not in passed for other in parts(courses[code]["prerequisites"])):
            yield f"{who} lacks a prerequisite of {code}"
        allocated.add((who, code))


def reaching_credits(folder: Path, output: Path) -> int:
    """Students with the target besides their main lectures, or with all that their degree lacks."""
    courses = {row["course"]: row for row in rows(folder / "courses.csv")}
    mains, others = defaultdict(float), defaultdict(float)
    for row in rows(output / "allocations.csv"):
        course = courses[row["course"]]
        (mains if course["main"] == "yes" else others)[row["student"]] += float(course["ects"])
    return sum(
        others[who] >= min(TARGET_CREDITS, DEGREE_CREDITS - float(row["ects"]) - mains[who])
        for row in rows(folder / "students.csv")
        for who in [row["student"]]
    )


def report_of(*arguments: object) -> dict:
    command = [str(part) for part in (TERMPLAN, *arguments, "--json")]
    # A plan that is not conflict-free exits 1, and still reports.
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)


@click.command(help=__doc__)
@click.option("--scale", "scales", multiple=True, type=click.IntRange(1, 2), default=(1, 2))
@click.option("--seed", default=0, show_default=True)
@click.option("--remedies/--no-remedies", default=True, help="Run phased_remedies.py as well.")
def main(scales: tuple[int, ...], seed: int, remedies: bool) -> None:
    subprocess.run([sys.executable, "-c", "import solver; solver.compile_kernels()"], check=True)
    header = (
        "Synthetic subjects | Courses | Sections | Students | Seconds | Target | Quanta | Plan"
        " | Courses missed | Changes in each remedy | Isolated | Second subjects"
        " | Reach their credits | Faults"
    )
    print(f"| {header} |\n" + "|---:" * (header.count("|") + 1) + "|")
    failed = False
    for scale in scales:
        with tempfile.TemporaryDirectory() as scratch:
            folder, output, target = (
                Path(scratch, "in"),
                Path(scratch, "out"),
                TARGET_SECONDS[scale],
            )
            flags = "--output", folder, "--scale", scale, "--seed", seed
            size = report_of("generate", "teachers", *flags)
            begun, flags = time.monotonic(), ("--seconds", SHARE_OF_TARGET * target, "--seed", seed)
            plan = report_of("phased", folder, "--output-dir", output, *flags)["phase_2"]
            seconds = time.monotonic() - begun
            faults = [*timetable_faults(output), *input_faults(folder, output)]
            reached = reaching_credits(folder, output)
        cells = (
            *(f"{size[part]:,}" for part in ("subjects", "courses", "sections", "students")),
            *(f"{seconds:.1f}", target, f"{plan['quanta']:,}", plan["verdict"], plan["missed"]),
            ", ".join(str(len(changes)) for changes in plan["remedies"]) or "none",
            *(f"{plan['isolated']:,}", f"{plan['mix']:,}"),
            *(f"{reached:,} ({reached / size['students']:.1%})", len(faults)),
        )
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        for fault in faults[:10]:
            print(fault, file=sys.stderr)
        failed |= bool(faults) or seconds > target or reached < LEAST_SERVED * size["students"]
    if remedies:
        print(flush=True)
        script = Path(__file__).with_name("phased_remedies.py")
        failed |= bool(subprocess.run([sys.executable, script, "--seed", str(seed)]).returncode)
    sys.exit(failed)


if __name__ == "__main__":
    main()
