"""The Celery worker that `termplan serve` keeps beside the web server."""

import os
import subprocess
import sys
import threading
import warnings

import django
from celery.exceptions import SecurityWarning

from timetabling.celery import app

SECONDS_TO_SAVE = 20


class Worker:
    """A child process. It stops when its input closes, so it never outlives the server."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "timetabling.worker"],
            stdin=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C reaches only the server, which then calls stop()
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        """Give a running solve time to save its best timetable."""
        try:
            self._process.communicate(timeout=SECONDS_TO_SAVE)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self._process.kill()
            self._process.wait()


def _stop_when_input_closes() -> None:
    from timetabling.domain.jobs import finish_jobs

    while os.read(0, 1):
        pass
    finish_jobs()
    os._exit(0)  # Celery's own shutdown takes seconds, and the next worker resends queued jobs


if __name__ == "__main__":
    django.setup()
    threading.Thread(target=_stop_when_input_closes, daemon=True).start()
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # As root, Celery advises an option of its own command, which `termplan serve` does not have.
    warnings.simplefilter("ignore", SecurityWarning)
    app.worker_main(["--quiet", "worker", "--without-gossip", "--without-mingle"])
