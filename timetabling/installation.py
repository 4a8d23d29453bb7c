"""The data directory, which holds all that one installation writes."""

import os
import secrets
import tempfile
from pathlib import Path

from solver.errors import InputError

DATA_DIR_VARIABLE = "TERMPLAN_DATA_DIR"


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
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=directory, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        os.replace(draft.name, path)
    return path.read_text().strip()
