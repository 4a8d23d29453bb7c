"""`termplan phased`, which works on files and never loads Django."""

import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from solver.compiling import PLANNING_ENGINE, SOLVING_ENGINES, are_compiled, compile_engines
from solver.phased.model import Parameters
from solver.threads import usual_threads
from timetabling.cli.data import json_option, unwritable_folder, write_output
from timetabling.cli.running import (
    OVERHEAD_SECONDS,
    interrupts,
    skip_garbage_collection,
    why_unwritable,
)

PARAMETERS = {
    "quantum_size": ("--quantum-size", "Students who are planned as one."),
    "late_threshold": ("--late-threshold", "ECTS brought forward before a pass counts as late."),
    "isolation_weight": ("--alpha", "The cost of an isolated lecture."),
    "mix_weight": ("--beta", "The cost of each second subject in a section."),
    "parallel_cap": ("--parallel-cap", "The most sections of one course in one period."),
    "target_credits": ("--target-ects", "For each student, main lectures aside."),
    "term_credits": ("--term-ects", "The nominal load of one term."),
    "degree_credits": ("--degree-ects", "What graduation takes."),
}
NO_FEASIBLE_RESULT = 1


def _parameter_options(command: Callable[..., None]) -> Callable[..., None]:
    for name, (flag, text) in reversed(PARAMETERS.items()):
        kind, usual = Parameters.__annotations__[name], getattr(Parameters(), name)
        option = click.option(flag, name, type=kind, default=usual, show_default=True, help=text)
        command = option(command)
    return command


@click.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.option("--output-dir", required=True, type=Path, metavar="D", help="Where to write.")
@click.option(
    "--seconds",
    type=click.FloatRange(0, 10**7, min_open=True),
    default=50,
    show_default=True,
    help="Wall time for everything.",
)
@click.option("--threads", type=click.IntRange(1, 256), help="[default: one per core, up to 8]")
@click.option("--seed", default=0, show_default=True)
@click.option(
    "--algorithm",
    type=click.Choice(["auto", "search", "exact"]),
    default="auto",
    show_default=True,
    help="For phase 2.",
)
@click.option("--add-sections", is_flag=True, help="Add those that the capacity check proposes.")
@_parameter_options
@json_option
def phased(
    folder: Path,
    output_dir: Path,
    seconds: float,
    threads: int | None,
    seed: int,
    algorithm: str,
    add_sections: bool,
    as_json: bool,
    **parameters: Any,
) -> None:
    """Plan a double-subject programme in three phases, from a folder of CSV files."""
    begun = time.monotonic()
    skip_garbage_collection()
    from solver.phased.folder import read_folder
    from solver.phased.phases import Outcome, run_phases
    from solver.phased.reports import report_files
    from timetabling.cli.phased_summary import in_words, summary_of

    say = partial(click.echo, err=True)
    dataset = read_folder(folder, Parameters(**parameters))
    _check_writable(output_dir, folder)
    for warning in dataset.warnings:
        say(warning)
    left = max(seconds - (time.monotonic() - begun) - 2 * OVERHEAD_SECONDS, seconds / 4)
    engines = (*SOLVING_ENGINES, PLANNING_ENGINE)
    if not are_compiled(engines):
        say("Compiling the search. This happens once, and takes half a minute.")
        compile_engines(engines)
    with interrupts() as interrupted:
        outcome = run_phases(
            dataset,
            left,
            seed=seed,
            threads=threads or usual_threads(),
            method=algorithm,
            add_sections=add_sections,
            stopped=interrupted.is_set,
            on_step=say,
        )
    if not isinstance(outcome, Outcome):
        say(f"{outcome.obstacle}\nNothing was written.")
        if as_json:
            failure = {"aligned": False, "proven": outcome.proven, "obstacle": outcome.obstacle}
            click.echo(json.dumps({"files": [], "phase_1": failure}))
        raise click.exceptions.Exit(NO_FEASIBLE_RESULT)
    files = report_files(outcome, dataset.students)
    for name, contents in files.items():
        write_output(output_dir / name, contents)
    report = summary_of(outcome) | {
        "warnings": dataset.warnings,
        "files": [str(output_dir / name) for name in files],
        "seconds": round(time.monotonic() - begun, 2),
    }
    click.echo(json.dumps(report) if as_json else f"{in_words(report)}\nWrote {output_dir}.")
    if not outcome.plan.conflict_free:
        raise click.exceptions.Exit(NO_FEASIBLE_RESULT)


def _check_writable(output: Path, folder: Path) -> None:
    """Found out before the search, so that its result is not lost."""
    reason = why_unwritable(output / "sections.csv")
    if output.exists() and (output.samefile(folder) or (output / "courses.csv").exists()):
        reason = "it holds a programme, whose sections.csv would be lost"
    if reason:
        raise unwritable_folder(output, reason)
