"""Brings Django up for a command."""

import os
import sqlite3
from pathlib import Path

import django
from django.db import DatabaseError, connection

from solver.errors import InputError
from timetabling import schema
from timetabling.installation import DATA_DIR_VARIABLE


def configure(data_dir: Path | str | None = None) -> None:
    """Configure Django, and leave the database alone. Import models only after this."""
    if data_dir is not None:
        os.environ[DATA_DIR_VARIABLE] = str(data_dir)
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetabling.settings"
    django.setup()


def setup(data_dir: Path | str | None = None) -> None:
    """Configure Django, and bring the database up to date."""
    configure(data_dir)
    try:
        schema.migrate()
    except (DatabaseError, sqlite3.Error) as error:
        raise _unusable(error) from error
    finally:
        connection.close()  # a child process must not inherit it


def _unusable(error: Exception) -> InputError:
    reason = " ".join(str(error).partition("\n")[0].split())
    cause = f"The database cannot be used ({reason})"
    if connection.vendor == "sqlite":
        remedy = "Check that this user can write to it and its folder, or restore a backup."
        return InputError(cause, remedy, file=str(connection.settings_dict["NAME"]))
    return InputError(
        cause, "Check DATABASE_URL, and that the database is running and belongs to that user."
    )
