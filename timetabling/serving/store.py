"""Rendered pages and feeds, shared by the processes of one server. The oldest make room.

A key names all that its value depends on, so nothing here has to be invalidated.
"""

import sqlite3
from contextlib import suppress
from pathlib import Path
from threading import Lock

MOST_BYTES = 256 * 2**20
# A row's id counts the bytes stored up to and including it, so a range of ids bounds the size.
SCHEMA = """
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS kept (id INTEGER PRIMARY KEY, key TEXT UNIQUE, value BLOB);
    CREATE TRIGGER IF NOT EXISTS make_room AFTER INSERT ON kept
    BEGIN DELETE FROM kept WHERE id <= new.id - {most_bytes}; END;
    PRAGMA busy_timeout = 20;
"""
INSERT = "REPLACE INTO kept VALUES (coalesce((SELECT max(id) FROM kept), 0) + ?, ?, ?)"


class Store:
    """In this process's memory, until it is given a file. A full disk only causes misses."""

    def __init__(self, most_bytes: int = MOST_BYTES) -> None:
        self._most_bytes, self._lock = most_bytes, Lock()
        self.open()

    def open(self, file: Path | str = ":memory:") -> None:
        database = sqlite3.connect(file, isolation_level=None, check_same_thread=False)
        database.executescript(SCHEMA.format(most_bytes=self._most_bytes))
        self._database = database

    def get(self, key: str) -> bytes | None:
        with self._lock, suppress(sqlite3.DatabaseError):
            for (value,) in self._database.execute("SELECT value FROM kept WHERE key = ?", [key]):
                return value
        return None

    def put(self, key: str, value: bytes) -> None:
        with self._lock, suppress(sqlite3.DatabaseError):
            self._database.execute(INSERT, [len(key) + len(value), key, value])


store = Store()
