import os
import subprocess
import sys
from datetime import datetime

import pytest

from tests.faults.services import Postgres, Redis
from tests.faults.site import Site
from tests.processes import FOREIGN


@pytest.fixture(autouse=True)
def real_day(monkeypatch):
    """This process compares its times with those of real workers."""
    monkeypatch.setattr("django.utils.timezone.datetime", datetime)


@pytest.fixture
def redis(tmp_path):
    with Redis(tmp_path) as server:
        yield server


@pytest.fixture(scope="session")
def postgres():
    """A test that stops it must start it again."""
    with Postgres() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def migrated_database(postgres, tmp_path_factory):
    """The name of a database with empty tables, to copy."""
    name = postgres.new_database()
    environment = {k: v for k, v in os.environ.items() if not k.startswith(FOREIGN)}
    code = "import sys, timetabling.bootstrap as b; b.setup(sys.argv[1])"
    command = [sys.executable, "-c", code, tmp_path_factory.mktemp("migrating")]
    subprocess.run(command, env=environment | {"DATABASE_URL": postgres.url(name)}, check=True)
    return name


@pytest.fixture
def site(tmp_path, postgres, migrated_database, redis):
    """On PostgreSQL and Redis."""
    database = postgres.url(postgres.new_database(like=migrated_database))
    with Site(tmp_path, database, redis.url) as made:
        yield made


@pytest.fixture
def sqlite_site(tmp_path):
    """As `termplan serve` is with no settings."""
    with Site(tmp_path) as made:
        yield made
