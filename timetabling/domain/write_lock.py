"""SQLite's one write lock, which a long import or release keeps from every heartbeat."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction


@contextmanager
def short_patience() -> Iterator[None]:
    """Waiting for the lock raises OperationalError after a tenth of a second."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 100")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual:d}")


def is_taken() -> bool:
    if connection.vendor != "sqlite":
        return False
    try:
        with short_patience(), transaction.atomic():
            return False
    except OperationalError:
        return True
