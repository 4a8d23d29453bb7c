"""Child processes that have Django set up, and that never outlive their parent."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

import django

_context = multiprocessing.get_context("spawn")  # the parent has threads, so it cannot fork


def start_child(
    work: Callable[..., None], *arguments: Any, daemon: bool = False, tidy: Any = None
) -> tuple[BaseProcess, Connection]:
    """Call `work(pipe, *arguments)` there, and `tidy()` if the parent is killed."""
    ours, theirs = _context.Pipe()
    # Pickled apart, as it may be of a module that cannot be imported until Django is set up.
    sent = (pickle.dumps(work), tidy, theirs, *arguments)
    process = _context.Process(target=_live, args=sent, daemon=daemon)
    process.start()
    theirs.close()
    return process, ours


def _live(work: bytes, tidy: Callable[[], None] | None, *arguments: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    threading.Thread(target=_follow_parent, args=[tidy], daemon=True).start()
    django.setup()
    pickle.loads(work)(*arguments)


def _follow_parent(tidy: Callable[[], None] | None) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        if tidy:
            tidy()
        os._exit(1)
