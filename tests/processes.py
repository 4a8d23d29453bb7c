"""Starting processes, and waiting. The wheel's check uses it before anything is installed."""

import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

PATIENCE = 600  # seconds; the first start compiles the solver
PR_SET_PDEATHSIG = 1
FOREIGN = ("TERMPLAN_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "CELERY_", "DJANGO_", "PG")


def wait_until(condition, explain=lambda: ""):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"{condition} never held\n{explain()}"
        time.sleep(0.05)
    return result


def free_port():
    """A connection lingers on it for a minute, so the system gives it to nobody else by chance."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        with socket.create_connection(listener.getsockname()):
            listener.accept()[0].close()
        return listener.getsockname()[1]


def _end_with_the_tests():
    """Even if they are killed. This runs in the child."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL.value)


class Process:
    """A command in a process group of its own, with its output in a file."""

    def __init__(self, command, log, **options):
        self.log = log
        options["preexec_fn"] = _end_with_the_tests
        with log.open("a") as output:
            self.popen = subprocess.Popen(
                command, stdout=output, stderr=output, start_new_session=True, **options
            )
        self.pid = self.popen.pid

    @property
    def output(self):
        return self.log.read_text()

    @property
    def alive(self):
        return self.popen.poll() is None

    def wait_for(self, condition):
        """Fail with the output if the process ends first."""
        wait_until(lambda: not self.alive or condition(), lambda: self.output)
        assert self.alive, self.output

    def _signal(self, number):
        if self.alive:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, number)

    def stop(self, how=signal.SIGTERM):
        self._signal(how)
        return self.popen.wait(PATIENCE)

    def kill(self):
        self.stop(signal.SIGKILL)

    def freeze(self):
        self._signal(signal.SIGSTOP)

    def thaw(self):
        self._signal(signal.SIGCONT)
