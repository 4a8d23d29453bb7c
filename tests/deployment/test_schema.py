"""Starting on a database that is new, old or too new."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.server import TERMPLAN, migrated

START = """import sys, timetabling.bootstrap as b
from django.conf import settings
sys.stdin.read()
b.setup()
print(settings.SECRET_KEY)"""


@pytest.fixture
def change(tmp_path):
    """Runs SQL in an installation that is up to date."""
    shutil.copytree(migrated().name, tmp_path / "data")

    def run(script):
        with closing(sqlite3.connect(tmp_path / "data/termplan.sqlite3")) as database:
            database.executescript(script)

    return run


def start_together(environment):
    options = {"env": environment | {"TERMPLAN_LOG_LEVEL": "INFO"}, "text": True}
    options |= dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    processes = [subprocess.Popen([sys.executable, "-c", START], **options) for _ in range(2)]
    for process in processes:
        process.stdin.close()
        process.stdin = None
    keys, logs = zip(*(process.communicate() for process in processes), strict=True)
    assert [process.returncode for process in processes] == [0, 0], logs
    assert keys[0] == keys[1]
    return "".join(logs)


def test_one_of_two_makes_the_tables_and_both_get_one_key(environment):
    assert start_together(environment).count("Migrating") == 1


def test_one_of_two_migrates(environment, change):
    change("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")
    assert start_together(environment).count("Applied 1 migrations") == 1
    change("SELECT * FROM django_session")


def refusal(environment):
    command = [TERMPLAN, "account", "admin"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 2, result.stderr
    return result.stderr


def test_a_newer_versions_database_is_left_alone(environment, change):
    change("INSERT INTO django_migrations VALUES (999, 'timetabling', '9999_later', '2030-01-01')")
    assert "Another version of Termplan" in refusal(environment)


def test_a_damaged_database_is_explained(environment, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/termplan.sqlite3").write_text("not a database" * 100)
    assert "termplan.sqlite3: The database cannot be used" in refusal(environment)
