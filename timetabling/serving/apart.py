"""Long work that a request waits for, in a process of its own that gives way to pages."""

import os
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from solver.errors import InputError
from timetabling.serving.children import start_child

NICENESS = 10
Result = TypeVar("Result")

# Set by our own server. Another one has its own ways with processes, and the work stays in its.
allowed = threading.Event()


def run_apart(work: Callable[[], Result]) -> Result:
    """`work` and its result are pickled."""
    if not allowed.is_set():
        return work()
    process, pipe = start_child(_answer, daemon=True)
    try:
        pipe.send(work)
        result, error = pipe.recv()
    except (EOFError, OSError):
        raise InputError(
            _("The server could not finish this, perhaps for lack of memory"),
            _("Try again, or ask whoever runs the server."),
        ) from None
    finally:
        pipe.close()
        process.join()
    if error:
        raise error
    return result


def _answer(pipe: Connection) -> None:
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    try:
        pipe.send((pipe.recv()(), None))
    except InputError as error:  # its subclasses cannot all be pickled
        pipe.send((None, InputError(error.cause, error.remedy, file=error.file, line=error.line)))
    except PermissionDenied as error:
        pipe.send((None, error))
    except Exception:
        pipe.send((None, RuntimeError(traceback.format_exc())))
