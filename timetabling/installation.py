"""The data directory, which holds all that one installation writes."""

import os
import secrets
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from solver.errors import InputError

DATA_DIR_VARIABLE = "TERMPLAN_DATA_DIR"
LONGEST_WAIT = 24 * 3600  # seconds


def data_directory() -> Path:
    """Return the data directory, made private to this user if it is new."""
    directory = Path(os.environ.get(DATA_DIR_VARIABLE) or "data").expanduser().resolve()
    try:
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError as error:
        raise InputError(
            f"This cannot be the data directory ({error.strerror})",
            "Choose a folder that you can write to, with --data-dir.",
            file=str(directory),
        ) from error
    return directory


def stored_secret_key(directory: Path) -> str:
    path = directory / "secret-key"
    try:
        if not path.exists():
            with one_at_a_time(directory / "start.lock"):  # or two processes get different keys
                if not path.exists():
                    with tempfile.NamedTemporaryFile("w", dir=directory, delete=False) as draft:
                        draft.write(secrets.token_urlsafe(50))
                    os.replace(draft.name, path)
        key = path.read_text().strip()
    except OSError as error:
        raise InputError(
            f"The secret key cannot be read ({error.strerror})",
            "Run Termplan as the user who owns the data directory.",
            file=str(path),
        ) from error
    if not key:
        raise InputError("The secret key is empty", "Delete it to get a new one.", file=str(path))
    return key


@contextmanager
def one_at_a_time(lock: Path) -> Iterator[None]:
    """Wait for other processes. SQLite's lock works on every system, and ends with its holder."""
    with closing(sqlite3.connect(lock, timeout=LONGEST_WAIT)) as holder:
        holder.execute("PRAGMA journal_mode=OFF")
        holder.execute("BEGIN EXCLUSIVE")
        yield
