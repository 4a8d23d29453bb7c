"""SQLite's one write lock, which a long import or release keeps from every heartbeat."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

SECONDS_TO_GIVE_WAY = 0.3  # a writer that waits tries again every tenth of a second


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


def give_way() -> None:
    """Let those who wait for the lock have it first. SQLite keeps no queue of them."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block and not is_taken():
        time.sleep(SECONDS_TO_GIVE_WAY)


def is_taken() -> bool:
    if connection.vendor != "sqlite":
        return False
    try:
        with short_patience(), transaction.atomic():
            return False
    except OperationalError:
        return True
