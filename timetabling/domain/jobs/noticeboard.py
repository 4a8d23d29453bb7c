"""An import's progress and cancellation, as files beside an SQLite database.

SQLite has one writer at a time, so while an import's transaction is open nobody can write either
to the job's row. Whatever shares such a database shares its machine and its data directory too.
On PostgreSQL nothing is posted here, and the row serves as for any job.
"""

import json
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from timetabling.models import ImportJob


def _folder() -> Path:
    return Path(settings.DATA_DIR) / "imports"


def _path(job: ImportJob, suffix: str) -> Path:
    return _folder() / f"{job.pk}.{suffix}"


def _is_fresh(path: Path) -> bool:
    with suppress(OSError):
        return time.time() - path.stat().st_mtime < settings.WORKER_TIMEOUT
    return False


def post_progress(job: ImportJob, fields: Mapping[str, object]) -> None:
    _folder().mkdir(exist_ok=True)
    _path(job, "new").write_text(json.dumps(fields))
    with suppress(PermissionError):  # Windows, while somebody reads it
        _path(job, "new").replace(_path(job, "json"))


def read_progress(job: ImportJob) -> None:
    """Bring a running job's fields up to date."""
    if job.state == job.State.RUNNING:
        with suppress(OSError):
            for name, value in json.loads(_path(job, "json").read_text()).items():
                setattr(job, name, value)
        job.stop_requested |= has_stop(job)


def post_stop(job: ImportJob) -> bool:
    """Ask the job to stop, if it is reading the board."""
    if is_reading := _is_fresh(_path(job, "json")):
        _path(job, "stop").touch()
    return is_reading


def has_stop(job: ImportJob) -> bool:
    return _path(job, "stop").exists()


def clear(job: ImportJob) -> None:
    for suffix in ("json", "stop"):
        with suppress(OSError):
            _path(job, suffix).unlink()


def posting() -> list[int]:
    """The imports that are alive, although their rows get no heartbeat."""
    return [int(path.stem) for path in _folder().glob("[0-9]*.json") if _is_fresh(path)]
