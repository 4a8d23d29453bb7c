"""Writing a backup, from one moment of a database that others go on using."""

from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from solver.errors import InputError
from timetabling.backup.file import Header, Heading, Rows, writing
from timetabling.backup.tables import fields_of, last_id, recorded_tables, unknown
from timetabling.backup.values import for_file, kind_of
from timetabling.domain import audit
from timetabling.domain.jobs.write_lock import short_patience
from timetabling.storage.bulk import consistent_reads

SECRET_KEY_FILE = "secret-key"
CARRIED_FILES = (SECRET_KEY_FILE, "first-password", "demo-loaded")
# Rows in a line. An uploaded file, or a timetable held as JSON, can be megabytes.
BATCH, SMALL_BATCHES = 5000, {"BinaryField": 1, "JSONField": 100}


def save_backup(path: Path) -> dict[str, int]:
    """Return the number of rows in each table. The database is not migrated."""
    with consistent_reads():
        header, counts = _header(), {}
        with writing(path, header) as write:
            for name, model in recorded_tables().items():
                write(Heading(name, [field.column for field in fields_of(model)], last_id(model)))
                counts[name] = 0
                for rows in _batches(model):
                    write(rows)
                    counts[name] += len(rows)
    # The log must not hold up a backup during an import, nor fail one made before migrating.
    with suppress(DatabaseError), short_patience(), transaction.atomic():
        audit.record(None, audit.Action.BACKUP, printable(path))
    return counts


def printable(path: Path) -> str:
    return "".join(filter(str.isprintable, path.name))


def _header() -> Header:
    installed = {config.label for config in apps.get_app_configs()}
    applied = MigrationRecorder(connection).applied_migrations()
    migrations = sorted(key for key in applied if key[0] in installed)
    if not any(app == "timetabling" for app, _name in migrations):
        raise InputError(
            f"The database {connection.settings_dict['NAME']} holds no Termplan installation",
            "Give the same --data-dir and DATABASE_URL as the server has.",
        )
    if unknown(migrations):
        cause = "The database belongs to a later Termplan than this one"
        raise InputError(cause, "Make the backup with that release.")
    paths = (settings.DATA_DIR / name for name in CARRIED_FILES)
    files = {path.name: path.read_text() for path in paths if path.exists()}
    files[SECRET_KEY_FILE] = settings.SECRET_KEY  # the one in use may be the environment's
    return Header(version("termplan"), timezone.now().isoformat(), migrations, files)


def _batches(model: Any) -> Iterator[Rows]:
    quote, fields, meta = connection.ops.quote_name, fields_of(model), model._meta
    size = min(SMALL_BATCHES.get(kind_of(field), BATCH) for field in fields)
    columns = ", ".join(quote(field.column) for field in fields)
    query = f"SELECT {columns} FROM {quote(meta.db_table)} ORDER BY {quote(meta.pk.column)}"
    with connection.chunked_cursor() as cursor:
        cursor.execute(query)
        while rows := cursor.fetchmany(size):
            yield for_file(rows, fields)
