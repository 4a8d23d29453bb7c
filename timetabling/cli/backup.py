"""`termplan backup` and `termplan restore`."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import click

from solver.errors import InputError
from timetabling.cli import data_dir_option
from timetabling.cli.data import json_option

COUNTED = {
    "terms": "timetabling_term",
    "versions": "timetabling_timetable",
    "releases": "timetabling_release",
    "accounts": "auth_user",
}
OTHER_KEY = (
    "TERMPLAN_SECRET_KEY differs from the backup's key, so everybody must sign in again and open "
    "invitations end. To keep them, set it to what {} now holds."
)


def _summary(counts: Mapping[str, int]) -> dict[str, int]:
    return {noun: counts[table] for noun, table in COUNTED.items()} | {"rows": sum(counts.values())}


def _in_words(summary: Mapping[str, int]) -> str:
    return ", ".join(f"{noun}: {count:,}" for noun, count in summary.items())


@contextmanager
def _installation(data_dir: Path | None, path: Path) -> Iterator[None]:
    """Without migrating it, so that a backup before an upgrade holds what was there."""
    from django.db import DatabaseError

    from timetabling.bootstrap import configure

    configure(data_dir)
    try:
        yield
    except DatabaseError as error:
        raise InputError(
            f"The database cannot be used ({str(error).splitlines()[0]})",
            "Check DATABASE_URL and the free space. If the database itself is damaged, restore "
            "into a new one, or into a new --data-dir. Nothing was changed.",
        ) from error
    except OSError as error:
        cause = f"A file cannot be written ({error.strerror})"
        remedy = "Check the folder, its permissions and the free space."
        raise InputError(cause, remedy, file=str(path)) from error


@click.command()
@click.argument("path")
@click.option("--replace", is_flag=True, help="Write over an earlier backup of that name.")
@data_dir_option
@json_option
def backup(path: str, replace: bool, data_dir: Path | None, as_json: bool) -> None:
    """Save the whole installation as one file, while it runs.

    If PATH is a folder, the file is named after the time. It holds secrets: keep it private.
    """
    from timetabling.backup.file import is_backup

    file = Path(path)
    with _installation(data_dir, file):
        from timetabling.backup.saving import save_backup

        if file.is_dir():
            file /= f"termplan-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.backup"
        elif path.endswith(("/", os.sep)):
            raise InputError("There is no such folder", "Make it, or name a file.", file=path)
        if file.exists() and not (replace and is_backup(file)):
            remedy = "Choose another name. --replace writes over an earlier backup, and no more."
            raise InputError("The file exists", remedy, file=str(file))
        summary, size = _summary(save_backup(file)), file.stat().st_size
    if as_json:
        click.echo(json.dumps({"file": str(file), "bytes": size, **summary}))
    else:
        click.echo(f"Saved {file}, {size / 1e6:,.1f} MB ({_in_words(summary)}).")


@click.command()
@click.argument("file", type=Path)
@click.option("--replace", is_flag=True, help="Delete all that the installation holds now.")
@click.option("--mend", is_flag=True, help="Cut or replace values that PostgreSQL refuses.")
@data_dir_option
@json_option
def restore(file: Path, replace: bool, mend: bool, data_dir: Path | None, as_json: bool) -> None:
    """Restore a backup, into SQLite or PostgreSQL. Stop Termplan first.

    It restores everything or nothing, and brings an earlier release's data up to date.
    """
    with _installation(data_dir, file):
        from django.conf import settings

        from timetabling import environment
        from timetabling.backup.restoring import restore_backup
        from timetabling.backup.saving import SECRET_KEY_FILE

        header, counts, migrated, mended = restore_backup(file, replace=replace, mend=mend)
    keeps_key = environment.secret("TERMPLAN_SECRET_KEY") in ("", header.files[SECRET_KEY_FILE])
    if not keeps_key:
        click.echo(OTHER_KEY.format(settings.DATA_DIR / SECRET_KEY_FILE), err=True)
    if as_json:
        origin = {"made_at": header.made_at, "release": header.release, "migrated": migrated}
        click.echo(json.dumps(origin | _summary(counts) | {"mended": mended}))
        return
    made = header.made_at[:16].replace("T", " ")
    click.echo(f"Restored the backup of {made} UTC ({_in_words(_summary(counts))}).")
    if migrated:
        click.echo(f"Brought it up to date from release {header.release}.")
    if mended:
        click.echo("\n  ".join(["Mended:", *mended]))
