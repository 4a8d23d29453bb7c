"""Running the independent checkers, and reading files."""

import json
import subprocess
import sys
from pathlib import Path

from solver import read_problem

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


def read(path, **options):
    return read_problem(path.read_bytes(), path.name, **options)


def independent_score(shared, problem, solution):
    script = shared / "check" / ("itc2019.py" if problem.suffix == ".xml" else "cbctt.py")
    ran = subprocess.run([sys.executable, script, problem, solution], capture_output=True)
    assert ran.stdout, ran.stderr
    return json.loads(ran.stdout)
