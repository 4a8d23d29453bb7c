"""Time and memory of `termplan import` for the synthetic university, in each kind of file.

Each import is a process of its own, on an empty SQLite database. Exits with 1 if one loses classes
or students, or if at full size or less it takes a minute.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

TERMPLAN = Path(sys.executable).with_name("termplan")
KINDS = {"workbook": "Workbook", "itc2019": "ITC 2019 XML", "unitime": "UniTime XML"}
TARGET_SECONDS = 60
MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


def write_files(folder: Path, scale: float, seed: int) -> dict[str, int]:
    """Write a folder for each kind and an empty database, and return what an import must create."""
    from timetabling import bootstrap

    bootstrap.setup(folder / "empty")
    from django.db import connection, transaction
    from unitime_files import unitime_files

    import solver
    from timetabling.exchange.spreadsheets.exporting import export_term
    from timetabling.storage.writing import store_snapshot
    from timetabling.synthetic.export import problem_for_file
    from timetabling.synthetic.generator import generate_term
    from timetabling.synthetic.shapes import SHAPES

    made = generate_term(SHAPES["university"], scale, seed)
    term = made.term
    with transaction.atomic():
        stored = store_snapshot(term)
        stored.students.update(generated=False)  # a workbook holds only real students
        workbook = export_term(stored).data
        transaction.set_rollback(True)
    connection.close()
    files = {
        "workbook": [("university.xlsx", workbook)],
        "itc2019": [("university.xml", solver.write_problem(problem_for_file(term), "itc2019"))],
        "unitime": list(unitime_files(made)),
    }
    for kind, own in files.items():
        (folder / kind).mkdir()
        for name, data in own:
            (folder / kind / name).write_bytes(data)
    return {table: len(getattr(term, table)) for table in ("classes", "students")}


def measure(files: list[Path], data_dir: Path) -> tuple[dict[str, int], float, float, float]:
    """What was created, the wall and processor seconds, and the peak in MB."""
    command = [TERMPLAN, "import", *files, "--term", "Synthetic", "--data-dir", data_dir, "--json"]
    with tempfile.TemporaryFile() as output:
        begun = time.monotonic()
        process = subprocess.Popen(list(map(str, command)), stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.monotonic() - begun, os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise click.ClickException(f"Importing {files[0].name} failed.")
        output.seek(0)
        created = json.load(output)["created"]
    return created, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / MAXRSS_PER_MB


@click.command(help=__doc__)
@click.option("--scale", type=click.FloatRange(0.05, 50), default=1.0, show_default=True)
@click.option("--seed", default=0, show_default=True)
def main(scale: float, seed: int) -> None:
    os.environ.pop("DATABASE_URL", None)
    failed = False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with ProcessPoolExecutor(1) as pool:  # a child's peak would count this process's memory
            expected = pool.submit(write_files, folder, scale, seed).result()
        print("| Synthetic university as | MB | Classes | Students | Wall s | CPU s | Peak MB |")
        print("|---|---:|---:|---:|---:|---:|---:|")
        for kind, title in KINDS.items():
            files = sorted((folder / kind).iterdir())
            data_dir = shutil.copytree(folder / "empty", folder / f"{kind}-data")
            created, wall, cpu, peak = measure(files, data_dir)
            size = sum(file.stat().st_size for file in files) / 2**20
            print(
                f"| {title} | {size:.1f} | {created['classes']:,} | {created['students']:,} |"
                f" {wall:.1f} | {cpu:.1f} | {peak:,.0f} |",
                flush=True,
            )
            failed |= any(created[table] != count for table, count in expected.items())
            failed |= scale <= 1 and wall >= TARGET_SECONDS
    raise SystemExit(int(failed))


if __name__ == "__main__":
    main()
