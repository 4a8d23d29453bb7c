"""The tables of a database at any migration, and their counters of ids."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField

from timetabling.backup.file import Migration

Tables = dict[str, Any]  # models by the names of their tables


def unknown(migrations: Iterable[Migration]) -> set[Migration]:
    """Those that only a later release has."""
    known = MigrationLoader(None).disk_migrations
    return set(migrations) - set(known) - {old for new in known.values() for old in new.replaces}


def recorded_tables() -> Tables:
    """The models as the database's own record of migrations leaves them, which may be behind."""
    loader = MigrationLoader(connection)
    loader.check_consistent_history(connection)
    applied: Any = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    models = loader.project_state(applied).apps.get_models(include_auto_created=True)
    stored = {m._meta.db_table: m for m in models if m._meta.can_migrate(connection)}
    return dict(sorted(stored.items()))


def fields_of(model: Any) -> list[Any]:
    return list(model._meta.local_concrete_fields)


def last_id(model: Any) -> int | None:
    if not isinstance(model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_sequence_last_value(%s)", [_sequence(model)])
        else:
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [_table(model)])
        (found,) = cursor.fetchone() or (0,)
    return found or 0


def continue_ids(model: Any, after: int) -> None:
    """Releases and calendars name deleted rows by id, so no new row may take one."""
    if (counted := last_id(model)) is None:
        return
    highest = model._base_manager.order_by("-pk").values_list("pk", flat=True).first()
    if not (last := max(after, counted, highest or 0)):
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT setval(%s, %s)", [_sequence(model), last])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [_table(model)])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [_table(model), last])


def _table(model: Any) -> str:
    return model._meta.db_table


def _sequence(model: Any) -> str:
    names = [connection.ops.quote_name(_table(model)), model._meta.pk.column]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", names)
        return cursor.fetchone()[0]
