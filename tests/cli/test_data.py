"""`termplan generate` and `termplan import`, as a script would run them."""

import json
import os
import subprocess
import sys

import pytest

# Prints whether Django was loaded, as the last line of standard error.
TERMPLAN = """import atexit, sys
atexit.register(lambda: print("django" in sys.modules, file=sys.stderr))
from timetabling.cli import main
main()"""


@pytest.fixture
def termplan(tmp_path):
    def run(*arguments):
        env = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "REDIS_URL")}
        command = [sys.executable, "-c", TERMPLAN, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


def test_a_generated_file_imports_once(termplan):
    made = termplan("generate", "faculty", "--scale", "0.05", "--output", "new/f.xml", "--json")
    assert (made.returncode, made.stderr) == (0, "False\n")
    arguments = "import", "new/f.xml", "--term", "Spring", "--data-dir", "db", "--json"
    created = json.loads(termplan(*arguments).stdout)["created"]
    for part in ("classes", "rooms", "instructors", "cohorts", "students"):
        assert created[part] == json.loads(made.stdout)[part] > 0
    again = termplan(*arguments)
    assert (again.returncode, again.stdout) == (2, "")
    assert "already exists" in again.stderr


def test_two_runs_write_the_same_bytes(termplan, tmp_path):
    for output in (".", "again.xml"):
        termplan("generate", "university", "--scale", "0.05", "--seed", "7", "--output", output)
    assert (tmp_path / "university.xml").read_bytes() == (tmp_path / "again.xml").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("generate faculty --output f.xml --scale 0", "scale 0 is out of range"),
        ("generate faculty --output f.xml --scale nan", "scale nan is out of range"),
        ("generate faculty --output taken/f.xml --scale 0.05", "cannot be written"),
        ("import missing.xml --term T --data-dir db", "missing.xml: The file cannot be read"),
    ],
)
def test_bad_input_is_explained(termplan, tmp_path, arguments, message):
    (tmp_path / "taken").touch()
    run = termplan(*arguments.split())
    assert run.returncode == 2
    assert message in run.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
