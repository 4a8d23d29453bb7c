"""`termplan generate`, `import` and `enroll`, as a script would run them."""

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


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_generated_term_has_its_curricula(termplan):
    arguments = "generate", "faculty", "--scale", "0.05", "--term", "T", "--data-dir", "db"
    created = json.loads(termplan(*arguments, "--json").stdout)["created"]
    assert created["curricula"] > 0 < created["students"]
    assert "already exists" in termplan(*arguments).stderr


def test_enroll_writes_the_same_students_for_the_same_seed(termplan, tmp_path):
    table = "curriculum;classification;students;course;demand;one of\n"
    (tmp_path / "c.csv").write_text(table + "P;01;10;A;50%;x\nP;01;10;B;6;x\nP;01;10;C;3\n")
    run = termplan("enroll", "c.csv", "--output", "a.csv", "--seed", "4", "--json")
    report = json.loads(run.stdout)
    assert (run.returncode, run.stderr) == (0, "False\n")
    assert (report["total"], report["enrollments"], len(report["warnings"])) == (0, 14, 1)
    assert "110%" in termplan("enroll", "c.csv", "--output", "b.csv", "--seed", "4").stderr
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    assert termplan("enroll", "c.csv", "--output", "c.csv").returncode == 2
    assert (tmp_path / "c.csv").read_text().startswith(table)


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
        ("generate faculty", "either --output PATH or --term NAME"),
        ("enroll taken --output e.csv", "taken, line 1: The header has no column"),
        ("import missing.xml --term T --data-dir db", "missing.xml: The file cannot be read"),
    ],
)
def test_bad_input_is_explained(termplan, tmp_path, arguments, message):
    (tmp_path / "taken").touch()
    run = termplan(*arguments.split())
    assert run.returncode == 2
    assert message in run.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_spreadsheets_create_a_term_and_every_error_is_listed(termplan, tmp_path):
    (tmp_path / "rooms.csv").write_text("code;seats\nA;many\nB;30\nC;")
    (tmp_path / "holidays.csv").write_text("name;first day\nFair;03/04/2027")
    arguments = "import", "rooms.csv", "holidays.csv", "--term", "T", "--data-dir", "db", "--json"
    refused = termplan(*arguments)
    assert refused.returncode == 2
    assert refused.stderr.count(", column ") == 3
    (tmp_path / "rooms.csv").write_text("code;seats\nB;30")
    created = json.loads(termplan(*arguments, "--date-order", "day-first").stdout)["created"]
    assert created == {"term": 1, "holidays": 1, "rooms": 1}


def test_a_generated_programme_imports_as_a_folder(termplan):
    made = termplan("generate", "teachers", "--scale", "0.05", "--output", "t", "--json")
    assert (made.returncode, made.stderr) == (0, "False\n")
    imported = termplan("import", "t", "--term", "T", "--data-dir", "db", "--json")
    created, counts = json.loads(imported.stdout)["created"], json.loads(made.stdout)
    assert (created["classes"], created["students"]) == (counts["sections"], counts["students"])
