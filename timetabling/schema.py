"""Making a database's tables, and bringing them up to date."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zlib import crc32

from django.core.management import call_command
from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.operations import fields, models
from django.db.migrations.recorder import MigrationRecorder

from solver.errors import InputError
from timetabling.installation import one_at_a_time

APP = "timetabling"
ADVISORY_LOCK = crc32(b"termplan starts")

logger = logging.getLogger(__name__)


@contextmanager
def alone() -> Iterator[None]:
    """Processes that start together on one database take turns here. It must not be nested."""
    if connection.vendor == "sqlite":
        with one_at_a_time(Path(connection.settings_dict["NAME"]).with_name("start.lock")):
            yield
        return
    holder = connection.copy()  # what happens inside may close the usual connection
    try:
        holder.cursor().execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
        yield
    finally:
        holder.close()


def migrate() -> None:
    with alone():
        executor = MigrationExecutor(connection)
        _refuse_unknown_migrations(executor)
        if plan := _plan(executor):
            logger.info("Migrating the database. Other processes wait for it.")
            started = time.monotonic()
            create_tables_at_once()
            with keeping_counters():
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            logger.info("Applied %d migrations in %.1f s", len(plan), time.monotonic() - started)


@contextmanager
def keeping_counters() -> Iterator[None]:
    """SQLite forgets a table's highest id as a migration rebuilds it.

    Releases and calendars name deleted rows by id, so no new row may take one.
    """
    if connection.vendor != "sqlite":
        yield
        return
    MigrationRecorder(connection).ensure_schema()  # the counters' table comes with the first one
    with connection.cursor() as cursor:
        counters = cursor.execute("SELECT seq, name FROM sqlite_sequence").fetchall()
    yield
    with connection.cursor() as cursor:
        cursor.executemany(
            "UPDATE sqlite_sequence SET seq = max(seq, %s) WHERE name = %s", counters
        )


def create_tables_at_once() -> None:
    """Give an empty database the tables that the migrations end with. Leave any other alone.

    Step by step, Django rebuilds its models after every operation, which takes ten seconds.
    """
    executor = MigrationExecutor(connection)
    # A start that was cut short leaves the recorder's table, and no other.
    if set(connection.introspection.table_names()) - {executor.recorder.Migration._meta.db_table}:
        return
    plan = _plan(executor)
    if not all(_shows_in_models(step) for step in plan if step.app_label == APP):
        return
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:  # one transaction
        for model in executor.loader.project_state().apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for step in plan:
            executor.record_migration(step)  # type: ignore[call-arg, arg-type]  # stubs differ


def _plan(executor: MigrationExecutor) -> list[Migration]:
    return [step for step, _ in executor.migration_plan(executor.loader.graph.leaf_nodes())]


def _shows_in_models(step: Migration) -> bool:
    """SQL, Python and database extensions do things that the final models do not tell of."""
    plain = (fields.__name__, models.__name__)
    return all(type(one).__module__ in plain or one.elidable for one in step.operations)


def _refuse_unknown_migrations(executor: MigrationExecutor) -> None:
    """Old code on newer tables would fail at random, or write rows that the new code misreads."""
    on_disk = executor.loader.disk_migrations
    known = {*on_disk, *(key for step in on_disk.values() for key in step.replaces)}
    applied = executor.loader.applied_migrations
    if unknown := sorted(name for app, name in applied if app == APP and (app, name) not in known):
        raise InputError(
            f"Another version of Termplan has changed this database (migration {unknown[-1]})",
            "Install that version or a newer one, or restore a backup that this one made.",
        )
