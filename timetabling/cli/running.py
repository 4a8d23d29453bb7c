"""What the commands that search on files have in common."""

import atexit
import gc
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

# Python's own start-up, writing the file and exiting count towards --seconds too.
OVERHEAD_SECONDS = 0.45

a_file = click.Path(dir_okay=False, path_type=Path)
formulation_option = click.option(
    "--formulation",
    type=click.Choice([f"UD{number}" for number in range(1, 6)], case_sensitive=False),
    default="UD2",
    show_default=True,
    help="How a .ctt or .ectt file is scored.",
)


def why_unwritable(output: Path) -> str | None:
    """Found out before the search, so that its result is not lost."""
    nearest = next(path for path in (output, *output.absolute().parents) if path.exists())
    if nearest != output and not nearest.is_dir():
        return f"{nearest.name} is not a folder"
    return None if os.access(nearest, os.W_OK) else "permission denied"


def skip_garbage_collection() -> None:
    """A problem is millions of objects without cycles; scanning them doubles the load time."""
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    atexit.register(gc.freeze)


@contextmanager
def interrupts() -> Iterator[threading.Event]:
    interrupted = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, usual)
