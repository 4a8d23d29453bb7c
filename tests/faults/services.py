"""Real services and workers that a test starts, breaks and ends. All are on free loopback ports."""

import os
import shutil
import signal
import subprocess
import tempfile
import uuid
from contextlib import ExitStack, suppress
from pathlib import Path

import psycopg
import pytest
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.processes import PATIENCE, Process, free_port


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
