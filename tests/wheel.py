"""Builds the wheel, installs it in a new environment, and uses it from outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

from tests.processes import FOREIGN, Process

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("solver", "timetabling", "frontend")
BYTECODE = shutil.ignore_patterns("__pycache__")


def files_in(folder):
    paths = (p for p in folder.rglob("*") if p.is_file() and p.suffix != ".pyc")
    return {p.relative_to(folder).as_posix(): p.stat().st_mtime_ns for p in paths}


def build(folder, pip):
    """From a copy, since setuptools would add whatever an earlier build left in ./build."""
    source = folder / "source"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, source / package, ignore=BYTECODE)
    expected = set(files_in(source))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, source], check=True)
    [wheel] = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        missing = expected - set(archive.namelist())
    assert not missing, f"The wheel lacks {sorted(missing)}"
    return wheel


def install(folder, target):
    subprocess.run([sys.executable, "-m", "venv", target], check=True)
    pip = [target / "bin/pip", "--quiet", "--disable-pip-version-check"]
    options = ["--no-compile", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([*pip, "install", *options, build(folder, pip)], check=True)


def use(termplan, home):
    """The demo comes first, and leaves the compiled solver for `solve`."""
    foreign = (*FOREIGN, "XDG_", "PYTHON", "NUMBA_")
    environment = {k: v for k, v in os.environ.items() if not k.startswith(foreign)}
    environment["NUMBA_OPT"] = "0"  # compiles in under half the time, and speed is not at issue
    options = {"cwd": home, "env": environment | {"HOME": str(home)}}
    server = Process([termplan, "serve", "--demo", "--port=0"], home / "serve.log", **options)
    try:
        server.wait_for(lambda: "Ctrl-C" in server.output)
        address = re.search(r"running at (\S+)/", server.output)[1]

        def read(path):
            with build_opener(ProxyHandler({})).open(address + path) as response:
                return response.read().decode()

        problem = ROOT / "fixtures/small.xml"
        command = [termplan, "solve", problem, "--output=solution.xml", "--seconds=1", "--json"]
        subprocess.run(command, check=True, **options)
        assert "<solution" in (home / "solution.xml").read_text()
        assert "synthetic" in read("/timetables/")
        files = re.findall(r'"(/static/[^"]+)"', read("/sign-in/"))
        assert files and all(map(read, files))
        server.wait_for(lambda: '"status": "ok"' in read("/healthz"))
        assert server.stop() == 0 and "Traceback" not in server.output, server.output
    finally:
        server.kill()


if __name__ == "__main__":
    started = time.monotonic()
    with TemporaryDirectory(prefix="termplan-wheel-") as name:
        folder = Path(name)
        install(folder, folder / "environment")
        before = files_in(folder / "environment")
        (folder / "home").mkdir()
        use(folder / "environment/bin/termplan", folder / "home")
        written = dict(files_in(folder / "environment").items() - before.items())
        assert not written, f"Written into the environment: {sorted(written)}"
    print(f"The wheel works ({time.monotonic() - started:.0f} s).")
