"""Celery workers as processes. Each takes one queue, so that no short job waits for a long one."""

import logging
import os
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from time import monotonic
from typing import Any

import django
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from celery.signals import worker_shutting_down
from django.conf import settings

from timetabling.celery import app
from timetabling.handing_back import SECONDS_TO_HAND_BACK, hand_back

SECONDS_TO_SAVE = 17
SECONDS_TO_EXIT = 20

logger = logging.getLogger(__name__)


class Worker:
    """A child process for each queue. They stop when their input closes, so none is orphaned."""

    def __init__(self, *, beside_server: bool = True) -> None:
        from timetabling.domain.jobs.broker import renew_file_queue

        renew_file_queue()
        nice = settings.WORKER_NICE if beside_server else 0
        self._niceness = {"short": nice // 2, "long": nice}
        self._processes = {queue: self._start(queue) for queue in self._niceness}

    def _start(self, queue: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "timetabling.worker", queue, str(self._niceness[queue])],
            stdin=subprocess.PIPE,
            process_group=0,  # Ctrl-C reaches only the parent, which then calls stop()
        )

    def revive(self) -> None:
        for queue, process in self._processes.items():
            if process.poll() is not None:
                logger.error("The worker for %s jobs has stopped. Starting another.", queue)
                process.communicate()
                self._processes[queue] = self._start(queue)

    def stop(self) -> None:
        """Give running jobs time to save what they have."""
        deadline = monotonic() + SECONDS_TO_EXIT + SECONDS_TO_HAND_BACK
        try:
            for process in self._processes.values():
                assert process.stdin
                process.stdin.close()
            for process in self._processes.values():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(max(0, deadline - monotonic()))
        finally:
            for process in self._processes.values():
                process.kill()
                process.wait()


def work(queue: str, slots: int | None = None) -> None:
    """Turn this process into a worker, until SIGTERM or Ctrl-C."""
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # As root, Celery advises an option of its own command, which ours do not have.
    warnings.simplefilter("ignore", SecurityWarning)
    # It also advises cancelling tasks when the broker goes, but ours carry on without one.
    warnings.simplefilter("ignore", CPendingDeprecationWarning)
    worker_shutting_down.connect(_on_signal)
    options = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    options += [f"--queues={settings.QUEUE_NAMES[queue]}"]
    options += [f"--concurrency={slots or settings.PARALLEL_JOBS[queue]}"]
    app.worker_main(["--quiet", "worker", *options])


def _on_signal(**_: Any) -> None:
    threading.Thread(target=_finish).start()


def _finish() -> None:
    """Celery's own shutdown has no deadline, and hangs on a broker that does not answer."""
    from timetabling.domain.jobs.lifecycle import claimed_jobs, finish_jobs

    finishing = threading.Thread(target=finish_jobs, args=[SECONDS_TO_SAVE], daemon=True)
    finishing.start()
    finishing.join(SECONDS_TO_EXIT)
    if finishing.is_alive() and (left := claimed_jobs()):
        hand_back(left)
    os._exit(0)


def _finish_when_input_closes() -> None:
    while os.read(0, 1):
        pass
    _finish()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(int(sys.argv[2]))  # first, because on Linux it holds only for later threads
    django.setup()
    threading.Thread(target=_finish_when_input_closes, daemon=True).start()
    work(sys.argv[1])
