"""Making room for a restore, and refusing where that would do harm."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.db import OperationalError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from solver.errors import InputError
from timetabling.backup.file import NOTHING_CHANGED

OTHER_CONNECTIONS = """SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database()
    AND usename = current_user AND backend_type = 'client backend' AND pid <> pg_backend_pid()"""


def _in_use() -> InputError:
    """A running server would go on with its old secret key, and with pages that it has cached."""
    remedy = f"Stop Termplan's servers and workers, and restore again. {NOTHING_CHANGED}"
    return InputError("Another program has the database open", remedy)


@contextmanager
def sole_transaction() -> Iterator[None]:
    """One that can alter tables, on a database that nobody else has open."""
    try:
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute(OTHER_CONNECTIONS)
                if cursor.fetchone()[0]:
                    raise _in_use()
            else:
                cursor.execute("PRAGMA busy_timeout = 2000")
                cursor.execute("PRAGMA locking_mode = EXCLUSIVE")
                try:
                    cursor.execute("BEGIN EXCLUSIVE")
                except OperationalError as error:
                    if "locked" not in str(error):
                        raise
                    raise _in_use() from error
                cursor.execute("COMMIT")  # the lock stays until the connection closes
        # SQLite alters tables only with its checks off, and cannot turn them off in a transaction.
        connection.disable_constraint_checking()
        with transaction.atomic():
            yield
    finally:
        connection.close()


def drop_tables(*, replace: bool) -> None:
    """Those of a later release too, so that an upgrade can be taken back."""
    migrated = {app for app, _name in MigrationRecorder(connection).applied_migrations()}
    labels = {"django", *migrated, *(config.label for config in apps.get_app_configs())}
    prefixes = tuple(f"{label}_" for label in labels)
    ours = [name for name in connection.introspection.table_names() if name.startswith(prefixes)]
    if not migrated and ours in ([], ["django_migrations"]):  # which a start cut short leaves
        return
    if "timetabling_term" not in ours:
        cause = "The database holds another application's tables"
        raise InputError(cause, f"Name an empty one in DATABASE_URL. {NOTHING_CHANGED}")
    with connection.cursor() as cursor:
        cursor.execute("SELECT (SELECT COUNT(*) FROM timetabling_term), COUNT(*) FROM auth_user")
        terms, accounts = cursor.fetchone()
        if (terms or accounts) and not replace:
            raise InputError(
                f"This installation has data (terms: {terms:,}, accounts: {accounts:,})",
                "To lose all of it for the backup's, add --replace. "
                f"To keep it too, run termplan backup first. {NOTHING_CHANGED}",
            )
        cascade = " CASCADE" if connection.vendor == "postgresql" else ""
        for name in ours:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")
