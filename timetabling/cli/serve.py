"""`termplan serve`: the web server and a worker, until Ctrl-C."""

import errno
import logging
import os
import signal
import socket
import threading
import time
from contextlib import suppress
from pathlib import Path

import click

import solver
from solver.errors import InputError
from timetabling.cli import data_dir_option

LOCAL = "127.0.0.1"
EVERY_ADDRESS = ("0.0.0.0", "::")
SECONDS_BETWEEN_CHECKS = 3

logger = logging.getLogger(__name__)


@click.command()
@click.option("--demo", is_flag=True, help="Load, solve and publish a synthetic faculty, once.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option("--host", default=LOCAL, show_default=True, help="The address to listen on.")
@data_dir_option
def serve(demo: bool, port: int, host: str, data_dir: Path | None) -> None:
    """Run Termplan in the browser."""
    from timetabling.bootstrap import setup

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        _listen(host, port).close()  # fail before the slow steps, not after them
        setup(data_dir)
        if not solver.kernels_are_cached():
            click.echo("Compiling the solver. This happens once, and takes a minute or so.")
        if demo:
            from timetabling.domain.demo import ensure_demo

            ensure_demo(announce=click.echo)
        _run(_listen(host, port), host)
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


def _run(listener: socket.socket, host: str) -> None:
    from django.conf import settings
    from waitress import create_server

    from timetabling.worker import Worker
    from timetabling.wsgi import application

    name = LOCAL if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS.append(name)
    server = create_server(
        application,
        sockets=[listener],
        threads=8,
        # Above our own limit, so that a file a little too large gets our explanation.
        max_request_body_size=2 * settings.MAX_UPLOAD_BYTES,
        clear_untrusted_proxy_headers=settings.SECURE_PROXY_SSL_HEADER is None,
    )
    worker = Worker()
    try:
        threading.Thread(target=server.run, daemon=True).start()
        _welcome(f"http://{name}:{listener.getsockname()[1]}/")
        while True:
            time.sleep(SECONDS_BETWEEN_CHECKS)
            if not worker.alive:
                logger.error("The worker stopped unexpectedly. Starting another.")
                worker = Worker()
    finally:
        worker.stop()


def _welcome(address: str) -> None:
    from django.conf import settings

    from timetabling.domain.accounts import ADMIN, ensure_admin

    password = ensure_admin(os.environ.get("TERMPLAN_ADMIN_PASSWORD", ""))
    click.echo(
        f"\nTermplan is running at {address}\n"
        f"  Username: {ADMIN}\n"
        f"  Password: {password or f'the one you chose (to reset it: termplan account {ADMIN})'}\n"
        f"  Data:     {settings.DATA_DIR}\n"
        "Press Ctrl-C to stop."
    )
