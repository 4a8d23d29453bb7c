"""`termplan worker`: run jobs, on this machine or another, until Ctrl-C."""

import socket
import time
from pathlib import Path

import click

from solver.errors import InputError
from timetabling.cli import data_dir_option
from timetabling.cli.stopping import until_stopped

QUEUES = ("short", "long")
SECONDS_BETWEEN_CHECKS = 3


@click.command()
@click.option("--queue", type=click.Choice(QUEUES), help="Take only this one.  [default: both]")
@click.option("--jobs", type=click.IntRange(1, 1000), help="How many of --queue run at once.")
@click.option("--check", is_flag=True, help="Start nothing. Exit 1 unless this host runs one.")
@data_dir_option
def worker(queue: str | None, jobs: int | None, check: bool, data_dir: Path | None) -> None:
    """Run solves, imports, mail and other jobs."""
    from timetabling import bootstrap

    if jobs and not queue:
        raise InputError("--jobs needs a queue", "Add --queue short or --queue long.")
    if check:
        bootstrap.configure(data_dir)
        _check((queue,) if queue else QUEUES)
        return
    with until_stopped():
        bootstrap.setup(data_dir)
        from timetabling.domain.jobs.broker import renew_file_queue
        from timetabling.worker import work

        click.echo(f"Taking {queue or 'short and long'} jobs. Press Ctrl-C to stop.")
        if queue:
            renew_file_queue()
            work(queue, jobs)
        else:
            _supervise()


def _supervise() -> None:
    from timetabling.worker import Worker

    workers = Worker(beside_server=False)
    try:
        while True:
            time.sleep(SECONDS_BETWEEN_CHECKS)
            workers.revive()
    finally:
        workers.stop()


def _check(queues: tuple[str, ...]) -> None:
    from django.db import DatabaseError

    from timetabling.domain.jobs.workers import live_workers

    try:
        here = set(live_workers().filter(host=socket.gethostname()).values_list("queue", flat=True))
    except DatabaseError as error:
        raise click.ClickException(f"The database cannot be used ({error})") from error
    if missing := [queue for queue in queues if queue not in here]:
        raise click.ClickException(f"No worker on this host takes {' or '.join(missing)} jobs.")
    click.echo("The worker is alive.")
