"""Time to a first feasible timetable: Termplan beside FET's `fet-cl`.

Both get the hard constraints alone, and one thread. A process is timed from start to exit, and
FET writes no web pages. FET's search is timed between the two lines that it prints around it.
Every timetable must pass the checker in ../shared/check.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path

import click
from solving import SHARED, TERMPLAN, header, row, run

import solver
from solver.formats.fet.writer import export
from solver.formats.itc2019.numbering import numbered

INSTANCES = ("comp01", "comp02", "comp05", "comp07", "comp12")
PAGES = ("dayshorizontal", "daysvertical", "timehorizontal", "timevertical", "statistics")
Timing = tuple[float, float, solver.Timetable]  # the process, the search, and what it found


def hard_part(problem: solver.Problem) -> solver.Problem:
    classes = tuple(
        replace(item, rooms=tuple(solver.RoomOption(room) for room, _ in item.rooms))
        for item in problem.classes
    )
    return replace(problem, classes=classes, rules=tuple(r for r in problem.rules if r.hard))


def with_fet(source: solver.ProblemFile, folder: Path, seed: int, limit: int) -> Timing | None:
    (folder / "hard.fet").write_bytes(export(hard_part(source.problem)).data)
    command = ["fet-cl", "--inputfile=hard.fet", f"--timelimitseconds={limit}"]
    command += [f"--randomseeds{part}={seed + 1}" for part in (10, 11, 12, 20, 21, 22)]
    command += [f"--writetimetables{kind}=false" for kind in PAGES]
    begun = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        overdue = threading.Timer(2 * limit, process.kill)  # FET can run far past its own limit
        overdue.start()
        said = {line.split(" (")[0].strip(): time.monotonic() for line in process.stdout}
        overdue.cancel()
    wall = time.monotonic() - begun
    if "Simulation successful" not in said:
        return None
    search = said["Total searching time"] - said["Starting timetable generation..."]
    answer = folder / "timetables/hard/hard_activities.xml"
    return wall, search, source.read_solution(answer.read_bytes())


def with_termplan(source: solver.ProblemFile, folder: Path, seed: int, limit: int) -> Timing | None:
    """With nothing to minimise, `solve` ends at the first feasible timetable."""
    problem, output = folder / "hard.xml", folder / "solution.xml"
    problem.write_bytes(solver.write_problem(numbered(hard_part(source.problem)), "itc2019"))
    options = "--threads", 1, "--seed", seed, "--seconds", limit, "--json"
    report = run(TERMPLAN, "solve", problem, "--output", output, *options)
    written = solver.read_problem(problem.read_bytes())
    # The command rounds its times to 10 ms, so the search is timed in a run of its own.
    result = solver.solve(written.problem, solver.Stop(seconds=limit), seed=seed)
    if report["hard"] or result.complete_seconds is None:
        return None
    return report["wall"], result.complete_seconds, written.read_solution(output.read_bytes())


def check(path: Path, source: solver.ProblemFile, found: solver.Timetable, folder: Path) -> None:
    (folder / "found.sol").write_bytes(source.write_solution(found))
    checked = run(sys.executable, SHARED / "check/cbctt.py", path, folder / "found.sol")
    if checked["hard"]:
        raise click.ClickException(f"{path.name}: the checker says {checked}")


@click.command(help=__doc__)
@click.argument("instances", nargs=-1)
@click.option("--seeds", type=click.IntRange(1), default=5, show_default=True)
@click.option("--seconds", default=10, show_default=True, help="The limit of one run.")
def main(instances: tuple[str, ...], seeds: int, seconds: int) -> None:
    if not shutil.which("fet-cl"):
        raise click.ClickException("This needs fet-cl, from Debian's package fet.")
    solver.compile_kernels()
    print("Milliseconds: the median and the range. A search includes building its tables.\n")
    header("Instance", "Program", "Feasible", "Whole process", "Search alone")
    for name in instances or INSTANCES:
        if not (path := SHARED / f"data/cbctt/{name}.ctt").exists():
            raise click.UsageError(f"There is no instance {name}. Use comp01 to comp21.")
        source = solver.read_problem(path.read_bytes())
        for program, attempt in (("FET", with_fet), ("Termplan", with_termplan)):
            found = []
            for seed in range(seeds):
                with tempfile.TemporaryDirectory() as folder:
                    if timing := attempt(source, Path(folder), seed, seconds):
                        check(path, source, timing[2], Path(folder))
                        found.append(timing)
            process, search = [t[0] for t in found], [t[1] for t in found]
            row(name, program, f"{len(found)} of {seeds}", spread(process), spread(search))


def spread(seconds: list[float]) -> str:
    if not seconds:
        return ""
    middle, least, most = (round(1000 * f(seconds)) for f in (statistics.median, min, max))
    return f"{middle:,} ({least:,} to {most:,})"


if __name__ == "__main__":
    main()
