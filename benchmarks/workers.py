"""One worker against two, with one thread each and the same time limit. Prints Markdown.

It starts its own Redis and workers, solves through the job queue, and has the independent checkers
in ../shared/check score each version.
"""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import click
from solving import SHARED, TERMPLAN, header, row, run, seconds_option

FILES = (
    "itc2019/muni-fi-spr16.xml",
    "itc2019/mary-spr17.xml",
    "cbctt/comp02.ctt",
    "cbctt/comp07.ctt",
)


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        time.sleep(0.1)


def start(stack: ExitStack, *command: object) -> None:
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    stack.enter_context(process)
    stack.callback(process.terminate)


def set_up(stack: ExitStack, folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    start(stack, "redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
    os.environ["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
    os.environ.pop("DATABASE_URL", None)
    from timetabling import bootstrap

    bootstrap.setup(folder)
    for _ in range(2):
        start(stack, TERMPLAN, "worker", "--queue=long", "--jobs=1", f"--data-dir={folder}")


def compare(path: Path, seconds: int, seeds: int, output: Path) -> None:
    from timetabling.domain.jobs.workers import live_workers
    from timetabling.domain.solves.starting import start_solve
    from timetabling.exchange import import_term
    from timetabling.exchange.downloads import download_solution

    term = import_term([(path.name, path.read_bytes())], path.stem).term
    checker = SHARED / "check" / f"{path.parent.name}.py"
    totals: dict[int, list[int]] = {1: [], 2: []}
    walls: dict[int, list[float]] = {1: [], 2: []}
    for seed in range(seeds):
        for workers in totals:
            wait_until(lambda: live_workers().filter(busy=0).count() == 2)
            job = start_solve(term, seconds=seconds, threads=1, workers=workers, seed=seed)
            wait_until(term.solves.filter(pk=job.pk).exclude(finished_at=None).exists)
            job.refresh_from_db()
            if not job.version or not job.finished_at or job.workers_used != workers:
                raise click.ClickException(f"{job.workers_used} workers searched. {job.error}")
            output.write_bytes(download_solution(job.version).data)
            checked = run(sys.executable, checker, path, output)
            if checked["hard"]:
                raise click.ClickException(f"{path.name}: the checker says {checked}")
            totals[workers].append(checked["total"])
            walls[workers].append((job.finished_at - job.created_at).total_seconds())
    one, two = (float(statistics.mean(found)) for found in totals.values())
    row(path.stem, one, two, f"{two / one - 1:+.1%}", *map(max, walls.values()))


@click.command(help=__doc__)
@seconds_option(30)
@click.option("--seeds", default=3, show_default=True)
@click.argument("files", nargs=-1)
def main(seconds: int, seeds: int, files: tuple[str, ...]) -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        set_up(stack, Path(folder))
        header("Instance", "One worker", "Two", "Change", "Longest wall time, one (s)", "Two (s)")
        for file in files or FILES:
            compare(SHARED / "data" / file, seconds, seeds, Path(folder, "solution"))


if __name__ == "__main__":
    main()
