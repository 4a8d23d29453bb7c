"""Real services and workers that a test starts, breaks and ends. All are on free loopback ports."""

import ctypes
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import ExitStack, suppress
from pathlib import Path

import psycopg
import pytest
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

PATIENCE = 240  # seconds; a worker may have to compile the solver
PR_SET_PDEATHSIG = 1


def wait_until(condition, explain=lambda: ""):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"{condition} never held\n{explain()}"
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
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


class Redis:
    """Keeps nothing on disk, so `start` after `kill` brings it back empty, on the same port."""

    def __init__(self, directory):
        if not shutil.which("redis-server"):
            pytest.skip("needs redis-server")
        self.directory, self.port = directory, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url, retry=Retry(NoBackoff(), 1))

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.client.close()
        self.kill()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = Process(command, self.directory / "redis.log", cwd=self.directory)
        self.process.wait_for(self._answers)

    def kill(self):
        self.process.kill()

    def _answers(self):
        with suppress(redis.RedisError):
            return self.client.ping()


def _postgres_programs():
    """Debian keeps them off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    if not found:
        pytest.skip("needs PostgreSQL's initdb and postgres")
    return Path(found).resolve().parent


class Postgres:
    """A cluster in a temporary folder. It refuses to run as root, so then it runs as nobody."""

    def __init__(self):
        self.programs, self.port = _postgres_programs(), free_port()

    def __enter__(self):
        with ExitStack() as stack:
            self.directory = Path(stack.enter_context(tempfile.TemporaryDirectory("-postgres")))
            self._options = {"cwd": self.directory, "env": {"LC_ALL": "C"}}
            if os.geteuid() == 0:
                shutil.chown(self.directory, "nobody")
                self._options |= {"user": "nobody", "group": self.directory.stat().st_gid}
            command = [self.programs / "initdb", "data", "--username=termplan", "--auth=trust"]
            command += ["--encoding=UTF8", "--no-sync"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **self._options)
            self.start()
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_):
        with self._cleanup:
            self.stop()

    def url(self, database="postgres"):
        return f"postgres://termplan@127.0.0.1:{self.port}/{database}"

    def start(self):
        command = [self.programs / "postgres", "-D", "data", "-p", str(self.port), "-F"]
        command += ["-h", "127.0.0.1", "-k", ""]
        self.process = Process(command, self.directory / "postgres.log", **self._options)
        self.process.wait_for(self._answers)

    def stop(self):
        """A fast shutdown, which cuts every connection."""
        self.process.popen.send_signal(signal.SIGINT)
        self.process.popen.wait(PATIENCE)

    def new_database(self, like="template1"):
        """Returns its name."""
        name = f"termplan_{uuid.uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {like}")
        return name

    def _answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self.url()):
            return True
