"""Brings Django up for a command."""

import os
from pathlib import Path

import django
from django.core.management import call_command
from django.db import OperationalError

from solver.errors import InputError
from timetabling.installation import DATA_DIR_VARIABLE
from timetabling.schema import create_tables_at_once


def setup(data_dir: Path | str | None = None) -> None:
    """Configure Django and bring the database up to date. Import models only after this."""
    if data_dir is not None:
        os.environ[DATA_DIR_VARIABLE] = str(data_dir)
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetabling.settings"
    django.setup()
    try:
        create_tables_at_once()
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    except OperationalError as error:
        raise InputError(
            f"The database cannot be used ({str(error).splitlines()[0]})",
            "Check DATABASE_URL, and that the database exists and is running.",
        ) from error
