"""Time and distance F of `termplan enroll` on synthetic curricula.

They are shaped like Fall 2011 in table 1 of Müller and Rudová (2012).
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

import click

from solver.enrollment import Classification, CourseDemand, generate, write_curricula

CHECKER = Path(__file__).resolve().parents[2] / "shared/check/enrollments.py"
TERMPLAN = Path(sys.executable).with_name("termplan")
PAPER = "great-deluge"
ALGORITHMS = {"auto": "Default", "keep-groups": "Groups first", PAPER: "The paper's great deluge"}


class Form(NamedTuple):
    """A form of study."""

    name: str
    curricula: int
    classifications: int
    students: int
    courses: float  # in a classification, on average
    compulsory: float  # their share of the courses


FORMS = (
    Form("Present", 210, 470, 4301, 34.63, 0.35),
    Form("Combined", 28, 56, 2562, 18.32, 0.4),
    Form("Lifelong", 27, 48, 706, 5.67, 0.8),  # the table prints 56, but its total needs 48
)


def shared_out(total: int, parts: int, spread: float, random: Random) -> list[int]:
    pull = [random.lognormvariate(0, spread) for _ in range(parts)]
    extra = Counter(random.choices(range(parts), pull, k=total - parts))
    return [1 + extra[part] for part in range(parts)]


def courses_of(form: Form, count: int, students: int, random: Random) -> tuple[CourseDemand, ...]:
    """Compulsory courses, then a mix of the patterns in the paper's figures 1 to 3."""
    rows: list[CourseDemand] = []

    def add(percent: float | None = None, heads: int | None = None, **groups: tuple[str]) -> None:
        exact = None if percent is None else Fraction(str(percent))
        rows.append(CourseDemand(f"C{len(rows) + 1:02d}", exact, heads, **groups))

    for _ in range(round(form.compulsory * count)):
        add(100, together=("Compulsory",))
    while len(rows) < count:
        kind, group = random.random(), (f"G{len(rows)}",)
        if kind < 0.25:
            for places in shared_out(
                students + (options := random.randint(2, 4)), options, 0.5, random
            ):
                add(heads=places - 1, one_of=group)
        elif kind < 0.3:
            for _ in range(3):
                add(66.6)
        elif kind < 0.35:
            for percent in (50, 30, 20):
                add(percent, together=(track := (f"T{len(rows)}",)), one_of=group)
                add(percent, together=track)
        elif kind < 0.42:
            for percent in [random.choice((10, 20, 30))] * 2:
                add(percent, together=group)
        else:
            add(random.choice((2, 5, 5, 10, 10, 20, 25, 50, 80)))
    return tuple(rows[:count])


def table_1_set(seed: int, scale: float) -> list[Classification]:
    random, years = Random(seed), []
    for form in FORMS:
        count = max(1, round(form.classifications * scale))
        sizes = shared_out(round(count * form.students / form.classifications), count, 0.9, random)
        lengths = shared_out(round(count * form.courses), count, 0.25, random)
        for n, (students, length) in enumerate(zip(sizes, lengths, strict=True)):
            year, curriculum = divmod(n, form.curricula)
            courses = courses_of(form, length, students, random)
            name = f"{form.name} {curriculum + 1}"
            years.append(Classification(name, f"{year + 1:02d}", students, courses))
    return years


def report_of(*command: object) -> dict:
    run = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=True)
    return json.loads(run.stdout)


@click.command(help=__doc__)
@click.option("--seed", default=0, show_default=True)
@click.option("--scale", default=1.0, show_default=True, help="The share of the set to use.")
@click.option("--checker", type=Path, default=CHECKER, help="The independent enrollments.py.")
def main(seed: int, scale: float, checker: Path) -> None:
    years = table_1_set(seed, scale)
    generate(years[:1])  # compiles, if that has never been done
    students, courses = sum(y.students for y in years), sum(len(y.courses) for y in years)
    print(
        f"Synthetic: {len(years)} classifications, {students:,} students,"
        f" {courses / len(years):.1f} courses each."
        f" F is by {'the checker' if checker.exists() else 'Termplan: there is no checker'}.\n"
    )
    forms = " | ".join(form.name for form in FORMS)
    versus = "Classifications below / above the paper's F"
    print(f"| Algorithm | Seconds in all | F | F per classification | {forms} | {versus} |")
    print("|---" + "|---:" * (4 + len(FORMS)) + "|")
    seconds, each = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        curricula, output = Path(folder, "curricula.csv"), Path(folder, "enrollments.csv")
        curricula.write_bytes(write_curricula(years))
        for algorithm in ALGORITHMS:
            begun, flags = time.monotonic(), ("--seed", seed, "--algorithm", algorithm, "--json")
            report = report_of(TERMPLAN, "enroll", curricula, "--output", output, *flags)
            seconds[algorithm] = time.monotonic() - begun
            if checker.exists():
                report = report_of(sys.executable, checker, curricula, output)
            each[algorithm] = report["each"]
    for algorithm, own in each.items():
        by_form = ([f for name, f in own.items() if name.startswith(form.name)] for form in FORMS)
        means = " | ".join(f"{sum(found) / len(found):.2f}" for found in (own.values(), *by_form))
        gaps = [f - each[PAPER][name] for name, f in own.items()]
        lower = f"{sum(gap < 0 for gap in gaps)} / {sum(gap > 0 for gap in gaps)}"
        cells = f"{seconds[algorithm]:.1f} | {sum(own.values()):,} | {means} | {lower}"
        print(f"| {ALGORITHMS[algorithm]} | {cells} |")


if __name__ == "__main__":
    main()
