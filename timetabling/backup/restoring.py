"""Restoring a backup in one transaction: its tables as they were, its rows, and then migrations."""

import shutil
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.db import DataError, IntegrityError, ProgrammingError, connection
from django.db.migrations.exceptions import InconsistentMigrationHistory
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from solver.errors import InputError
from timetabling.backup import file
from timetabling.backup.clearing import drop_tables, sole_transaction
from timetabling.backup.fitting import Fitter
from timetabling.backup.saving import CARRIED_FILES, SECRET_KEY_FILE, printable
from timetabling.backup.tables import Tables, continue_ids, fields_of, recorded_tables, unknown
from timetabling.backup.values import for_database
from timetabling.domain import audit
from timetabling.domain.jobs.recovery import kinds_of_job
from timetabling.models import Job, Letter, LiveWorker, Notice
from timetabling.schema import APP, keeping_counters
from timetabling.storage.bulk import insert_rows

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
# What rows raise that do not fit their tables.
MISFITS = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)
PERHAPS_SENT = "It was waiting when the backup was made, and may have been sent since."


class Restored(NamedTuple):
    header: file.Header
    counts: dict[str, int]
    migrated: int  # steps from the backup's release to this one
    mended: list[str]


def restore_backup(path: Path, *, replace: bool = False, mend: bool = False) -> Restored:
    header, fitter = file.checked_header(path), Fitter()
    if unknown(header.migrations):
        raise file.too_new(path, header.release)
    if not header.files.get(SECRET_KEY_FILE, "").strip():
        raise file.damaged(path, "without its secret key")
    if not any(app == APP for app, _name in header.migrations):
        raise file.damaged(path, "without its migrations")
    try:
        # The files take their names just after the commit, and only then.
        with ExitStack() as drafts, sole_transaction():
            drop_tables(replace=replace)
            for migration in header.migrations:
                MigrationRecorder(connection).record_applied(*migration)
            counts = _create_and_load(path, recorded_tables(), fitter, mend)
            migrated = _migrate_forward()
            _settle_unfinished()
            audit.record(None, audit.Action.RESTORE_BACKUP, printable(path))
            for name in header.files.keys() & CARRIED_FILES:
                draft = drafts.enter_context(file.private_draft(settings.DATA_DIR / name))
                draft.write(header.files[name].encode())
                draft.flush()
    except InconsistentMigrationHistory as error:
        raise file.damaged(path, "without some of its migrations") from error
    except (DataError, IntegrityError) as error:
        cause = f"The database refuses the backup's rows ({' '.join(str(error).split())[:500]})"
        remedy = f"Correct them where it was made, and back up again. {file.NOTHING_CHANGED}"
        raise InputError(cause, remedy, file=str(path)) from error
    for name in set(CARRIED_FILES) - header.files.keys():
        (settings.DATA_DIR / name).unlink(missing_ok=True)
    shutil.rmtree(settings.DATA_DIR / "imports", ignore_errors=True)  # of the jobs that were here
    return Restored(header, counts, migrated, fitter.lines)


def _create_and_load(path: Path, tables: Tables, fitter: Fitter, mend: bool) -> dict[str, int]:
    with connection.schema_editor(atomic=False) as editor:
        for model in tables.values():
            if not model._meta.auto_created:
                editor.create_model(model)
        indexes_and_references, editor.deferred_sql = editor.deferred_sql, []
    try:
        counts, last_ids = _load(path, tables, fitter, mend)
    except InputError:
        raise
    except (*MISFITS, ProgrammingError) as error:
        raise file.damaged(path, "not as its migrations say") from error
    if fitter.count and not mend:
        raise InputError(
            "\n  ".join(["PostgreSQL cannot store these values:", *fitter.lines]),
            "Correct them and back up again, or add --mend to store the nearest that fit. "
            + file.NOTHING_CHANGED,
            file=str(path),
        )
    with connection.schema_editor(atomic=False) as editor:  # quickest after the rows
        editor.deferred_sql = indexes_and_references
    for name, model in tables.items():
        continue_ids(model, last_ids[name])
    return counts


def _load(
    path: Path, tables: Tables, fitter: Fitter, mend: bool
) -> tuple[dict[str, int], dict[str, int]]:
    counts: dict[str, int] = {}
    last_ids: dict[str, int] = {}
    table, fields = "", list[Any]()
    for item in file.contents(path):
        if isinstance(item, file.Heading):
            table, counts[item.table], last_ids[item.table] = item.table, 0, item.last_id or 0
            by_column = {field.column: field for field in fields_of(tables[table])}
            fields = [by_column.pop(column) for column in item.columns]
            if by_column:
                raise LookupError(by_column)
            continue
        if any(type(row) is not list or len(row) != len(fields) for row in item):
            raise ValueError(table)
        counts[table] += len(item)
        fitter.fit(item, fields)
        if mend or not fitter.count:  # otherwise read on, only to list the other faults
            insert_rows(tables[table], [f.attname for f in fields], for_database(item, fields))
    if counts.keys() != tables.keys():
        raise LookupError(tables.keys() - counts.keys())
    return counts, last_ids


def _migrate_forward() -> int:
    def check_references(event: str, *_: Any) -> None:
        if event == "apply_success":  # PostgreSQL alters no table that has checks pending
            connection.check_constraints()

    executor = MigrationExecutor(connection, check_references)
    latest = executor.loader.graph.leaf_nodes()
    if plan := executor.migration_plan(latest):
        with keeping_counters():
            executor.migrate(latest, plan)
    return len(plan)


def _settle_unfinished() -> None:
    """Running jobs have no worker here, so they count as silent. No mail goes out unasked."""
    LiveWorker.objects.all().delete()
    for kind in kinds_of_job():
        running = kind.objects.filter(state=Job.State.RUNNING)
        running.update(heartbeat_at=LONG_AGO, missed_at=LONG_AGO)
    Letter.objects.all().delete()
    waiting = Notice.objects.filter(state=Notice.State.WAITING)
    waiting.update(state=Notice.State.FAILED, error=PERHAPS_SENT)
