"""`termplan serve`: the web server and its workers, until Ctrl-C."""

import errno
import os
import socket
import time
from pathlib import Path

import click

from solver.compiling import are_compiled
from solver.errors import InputError
from timetabling import environment
from timetabling.cli import data_dir_option
from timetabling.cli.stopping import until_stopped

LOCAL = "127.0.0.1"
OWN_ADDRESS = {"0.0.0.0": LOCAL, "::": "[::1]"}  # among every address of that family
SECONDS_BETWEEN_CHECKS = 3
USUAL_PROCESSES, MOST_PROCESSES = 4, 64


@click.command()
@click.option("--demo", is_flag=True, help="Load, solve and publish a synthetic faculty, once.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option("--host", default=LOCAL, show_default=True, help="The address to listen on.")
@click.option("--no-worker", is_flag=True, help="Leave the jobs to `termplan worker`.")
@data_dir_option
def serve(demo: bool, port: int, host: str, no_worker: bool, data_dir: Path | None) -> None:
    """Run Termplan in the browser."""
    from timetabling.bootstrap import setup

    with until_stopped():
        _listen(host, port).close()  # fail before the slow steps, not after them
        processes = _process_count()
        setup(data_dir)
        if (demo or not no_worker) and not are_compiled():
            click.echo("Compiling the solver. This happens once, and takes a minute or so.")
        if demo:
            from timetabling.domain.demo import ensure_demo
            from timetabling.schema import alone

            with alone():
                ensure_demo(announce=click.echo)
        _run(_listen(host, port), host, processes, with_worker=not no_worker)
    click.echo("Termplan has stopped.")


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use",
                "Stop the program that uses it, or choose another with --port "
                "(with make: make run PORT=8080).",
            ) from error
        raise InputError(
            f"Termplan cannot listen on {host}, port {port} ({error.strerror})",
            "Check --host and --port.",
        ) from error


def _process_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    usual = min(cores or 1, USUAL_PROCESSES)
    return environment.number("TERMPLAN_WEB_PROCESSES", usual, most=MOST_PROCESSES)


def _run(listener: socket.socket, host: str, processes: int, *, with_worker: bool) -> None:
    from timetabling.domain.jobs.watch import keep_watch
    from timetabling.serving.processes import WebProcesses
    from timetabling.worker import Worker

    name = OWN_ADDRESS.get(host, f"[{host}]" if ":" in host else host)
    web, worker = WebProcesses(listener, name), Worker() if with_worker else None
    try:
        web.start(processes)
        if worker is None:
            keep_watch()  # a lost job is then noticed even if no worker is left
        _welcome(f"http://{name}:{listener.getsockname()[1]}/")
        while True:
            time.sleep(SECONDS_BETWEEN_CHECKS)
            web.revive()
            if worker:
                worker.revive()
    finally:
        web.stop()
        if worker:
            worker.stop()


def _welcome(address: str) -> None:
    from django.conf import settings

    from timetabling.domain.people.accounts import ADMIN, ensure_admin
    from timetabling.schema import alone

    with alone():  # another server may be starting on the same database
        password = ensure_admin(environment.secret("TERMPLAN_ADMIN_PASSWORD"))
    if settings.PRODUCTION or not password:  # in production, this goes into a log
        password = f"the one you chose (to reset it: termplan account {ADMIN})"
    click.echo(
        f"\nTermplan is running at {address}\n"
        f"  Username: {ADMIN}\n"
        f"  Password: {password}\n"
        f"  Data:     {settings.DATA_DIR}\n"
        "Press Ctrl-C to stop."
    )
