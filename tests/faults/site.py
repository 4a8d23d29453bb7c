"""One installation of Termplan, whose servers and workers are real processes."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from itertools import count
from pathlib import Path

import psycopg

from tests import college
from tests.processes import FOREIGN, Process, wait_until
from tests.server import TERMPLAN, Server, migrated

WORKER_TIMEOUT = 5  # seconds; a busy machine must not pass for a dead worker


class Site(ExitStack):
    """With a `database_url`, each process has its own data directory, as on its own machine."""

    def __init__(self, directory, database_url="", redis_url=""):
        super().__init__()
        self.directory, self.database_url = directory, database_url
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(FOREIGN)}
        self.environment["TERMPLAN_WORKER_TIMEOUT"] = str(WORKER_TIMEOUT)
        self.environment["TERMPLAN_ADMIN_PASSWORD"] = "a password for tests"
        self.environment["TERMPLAN_WORKER_NICE"] = "0"
        self.environment["TERMPLAN_WEB_PROCESSES"] = "1"
        self.data = directory / "the data"
        self._numbers, self._workers = count(1), []
        if redis_url:
            self.environment["REDIS_URL"] = redis_url
        if database_url:
            self.environment["DATABASE_URL"] = database_url
        else:
            shutil.copytree(migrated().name, self.data)

    def run(self, *arguments):
        """A `termplan` command that takes --data-dir, to its end."""
        command = [TERMPLAN, *arguments, f"--data-dir={self.data}"]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True)

    def call(self, function):
        """Run a function of a test module in a process of its own, with Django on this site."""
        code = "import sys, timetabling.bootstrap as b; b.configure(sys.argv[1]); "
        code += f"from {function.__module__} import {function.__name__} as f; f()"
        command = [sys.executable, "-c", code, self.data]
        subprocess.run(command, env=self.environment, cwd=Path(__file__).parents[2], check=True)

    def import_endless_term(self):
        """A small term whose search does not end by itself. Returns its id."""
        file = self.directory / "overfull.xml"
        file.write_bytes(college.problem_file(college.OVERFULL))
        imported = self.run("import", file, "--term=Overfull")
        assert imported.returncode == 0, imported.stderr
        return self.value("SELECT max(id) FROM timetabling_term")

    def server(self, *options):
        server = self.enter_context(Server(self.directory, self.environment, *options))
        server.password = self.environment["TERMPLAN_ADMIN_PASSWORD"]
        return server

    def worker(self, queue, *options, wait=True):
        """One process that takes `queue`. With `wait`, it has signed on."""
        name = f"worker-{next(self._numbers)}"
        data = self.directory / name if self.database_url else self.data
        command = [TERMPLAN, "worker", f"--queue={queue}", f"--data-dir={data}", *options]
        worker = Process(command, self.directory / f"{name}.log", env=self.environment)
        self.callback(worker.kill)
        self._workers.append(worker)
        if wait:
            signed_on = f"SELECT count(*) FROM timetabling_liveworker WHERE pid = {worker.pid}"
            worker.wait_for(lambda: self.value(signed_on))
        return worker

    def sql(self, statement):
        """Its rows, if it has any."""
        if self.database_url:
            connection = psycopg.connect(self.database_url, autocommit=True)
        else:
            connection = sqlite3.connect(self.data / "termplan.sqlite3", 60, isolation_level=None)
        with closing(connection):
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    @contextmanager
    def locking(self, *models):
        """On PostgreSQL, whoever reads these tables waits: a job stays where the test wants it."""
        with psycopg.connect(self.database_url) as connection:
            connection.execute("LOCK " + ", ".join(f"timetabling_{name}" for name in models))
            yield

    def value(self, statement):
        return self.sql(statement)[0][0]

    def wait_until(self, condition):
        """On failure, shows what the workers said."""
        return wait_until(condition, lambda: "\n".join(one.output for one in self._workers))
