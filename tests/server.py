"""A real `termplan serve`, with its worker, for tests to talk to."""

import base64
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import psycopg

from tests.processes import PATIENCE, wait_until

TERMPLAN = str(Path(sys.executable).with_name("termplan"))


@contextmanager
def own_database() -> Iterator[dict[str, str]]:
    """The environment for a server. With DATABASE_URL set, it names a new database there."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TERMPLAN_")}
    environment["TERMPLAN_WORKER_NICE"] = "0"  # or other tests would starve the workers
    environment["TERMPLAN_WEB_PROCESSES"] = "1"  # each takes seconds to start
    url = environment.pop("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield environment
        return
    name = f"test_termplan_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield environment | {"DATABASE_URL": urlsplit(url)._replace(path=name).geturl()}
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@cache
def migrated() -> TemporaryDirectory:
    """An empty SQLite installation. A copy saves each server making its tables."""
    folder = TemporaryDirectory(prefix="termplan-tests-")
    code = "import sys, timetabling.bootstrap as b; b.setup(sys.argv[1]); import django.db as d"
    command = [sys.executable, "-c", f"{code}; d.connection.close()", folder.name]
    subprocess.run(command, check=True)
    return folder


class Server:
    def __init__(self, directory: Path, environment: dict[str, str], *options: str) -> None:
        self.log = directory / "serve.log"
        data = directory / "the data"
        if "DATABASE_URL" not in environment and not data.exists():
            shutil.copytree(migrated().name, data)
        command = [TERMPLAN, "serve", "--port=0", f"--data-dir={data}", *options]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)

    def __enter__(self) -> "Server":
        try:
            wait_until(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
            assert self.process.poll() is None, self.output
        except BaseException:
            self.stop()
            raise
        self.url = re.search(r"running at (\S+)/", self.output)[1]
        self.password = re.search(r"Password: (.+)", self.output)[1]
        return self

    def __exit__(self, *_) -> None:
        self.stop()

    @property
    def output(self) -> str:
        return self.log.read_text()

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        self.process.send_signal(how)
        return self.process.wait(PATIENCE)

    def api(self, path: str, body: dict | None = None):
        """GET, or POST if there is a body, as the admin."""
        return self._ask(path, body, f"Token {self._token}")

    def delete(self, path: str) -> None:
        self._ask(path, None, f"Token {self._token}", "DELETE")

    @cached_property
    def _token(self) -> str:
        """Checking a password takes a quarter of a second, so it is sent only once."""
        credentials = base64.b64encode(f"admin:{self.password}".encode()).decode()
        return self._ask("/api/token/", {}, f"Basic {credentials}")["token"]

    def _ask(self, path: str, body: dict | None, authorization: str, method: str | None = None):
        headers = {"Authorization": authorization, "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.url}{path}", data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request) as response:
            return None if response.status == 204 else json.load(response)


@contextmanager
def serving(directory: Path, *options: str, **variables: str) -> Iterator[Server]:
    """On a database of its own. A traceback in its log is a failure."""
    with own_database() as environment:
        with Server(directory, environment | variables, *options) as running:
            yield running
        assert "Traceback" not in running.output, running.output
