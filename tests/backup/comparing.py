"""What a later release has lost of what an earlier one stored and answered.

The databases are read as plain SQLite, so this owes nothing to the models or the backup's code.
"""

import sqlite3
from contextlib import closing

# A migration that renames, converts or drops something says here how to read the table as it
# was, like "SELECT *, title AS name FROM timetabling_room". None gives a table up.
AS_IT_WAS = {"django_migrations": None}


def _read(file, query):
    with closing(sqlite3.connect(file, detect_types=sqlite3.PARSE_DECLTYPES)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(query)]


def _tables(file):
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
    return [row["name"] for row in _read(file, query)]


def _counters(file):
    return {row["name"]: row["seq"] for row in _read(file, "SELECT * FROM sqlite_sequence")}


def lost_rows(old, new, as_it_was=AS_IT_WAS):
    """Names each table, column and counter of which the new database lacks anything."""
    lost, tables = set(), _tables(new)
    for table in _tables(old):
        whole = f"SELECT * FROM {table}"
        if not (query := as_it_was.get(table, whole)):
            continue
        now = _read(new, query) if table in tables or query != whole else []
        key = _read(old, f"SELECT name FROM pragma_table_info('{table}') WHERE pk")[0]["name"]
        by_key = {row[key]: row for row in now}
        for row in _read(old, whole):
            if kept := by_key.get(row[key]):
                lost |= {f"{table}.{name}" for name in row if kept.get(name, ...) != row[name]}
            else:
                lost.add(table)
    now = _counters(new)
    behind = (table for table, last in _counters(old).items() if now.get(table, last) < last)
    return lost | {f"the counter of {table}" for table in behind}


def lost_answers(old, new, place=""):
    """The places in this JSON that have gone or changed. Keys may be added, sentences reworded."""
    if isinstance(old, dict) and isinstance(new, dict):
        parts = [(key, old[key], new.get(key, ...)) for key in old]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        parts = [(at, *pair) for at, pair in enumerate(zip(old, new, strict=True))]
    else:
        is_reworded = all(isinstance(text, str) and " " in text for text in (old, new))
        return [] if old == new or is_reworded else [f"{place.strip()}: {old!r} is now {new!r}"]
    return [lost for key, *pair in parts for lost in lost_answers(*pair, f"{place} {key}")]
