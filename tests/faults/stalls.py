"""Holding a transaction still at its last write, with no hook in the product.

An import and a publish both end with an entry in the history. A trigger there counts the rows
that the transaction has written, says so where another process can see it, and then waits.
"""

import re
from contextlib import contextmanager

import psycopg

SAYING = re.compile(rb"uncommitted (\d+);")
ON_POSTGRESQL = """
CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM set_config('application_name', 'uncommitted ' || count(*) || ';', true) FROM {table};
    PERFORM pg_advisory_xact_lock_shared(1);
    RETURN NEW;
END $$;
CREATE TRIGGER stall AFTER INSERT ON timetabling_edit FOR EACH ROW EXECUTE FUNCTION stall()"""
# SQLite shows nothing before a commit. But what overflows its cache goes to the write-ahead log.
ON_SQLITE = """
CREATE TRIGGER stall AFTER INSERT ON timetabling_edit WHEN NOT EXISTS (SELECT 1 FROM said) BEGIN
    INSERT INTO said SELECT replace(hex(zeroblob(500000)), '00', 'uncommitted ' || count(*) || ';')
        FROM {table};
    SELECT count(*) FROM (
        WITH RECURSIVE spin(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM spin LIMIT {spins})
        SELECT n FROM spin
    );
END"""
FOR_EVER, A_SECOND_OR_TWO = -1, 5_000_000


@contextmanager
def stalling(site, table, spins=FOR_EVER):
    """Gives a function that waits for the stall, and returns how many rows it sees in `table`.

    On PostgreSQL it lasts until the block ends, and on SQLite for `spins`.
    """
    if site.database_url:
        site.sql(ON_POSTGRESQL.format(table=table))
        names = "SELECT string_agg(application_name, ' ') FROM pg_stat_activity"
        names += " WHERE datname = current_database()"
        with psycopg.connect(site.database_url) as holder:
            holder.execute("SELECT pg_advisory_xact_lock(1)")
            yield lambda: _heard(site, lambda: site.value(names).encode())
        site.sql("DROP FUNCTION stall CASCADE")
    else:
        site.sql("CREATE TABLE said (words)")
        site.sql(ON_SQLITE.format(table=table, spins=spins))
        log = site.data / "termplan.sqlite3-wal"
        yield lambda: _heard(site, lambda: log.read_bytes() if log.exists() else b"")
        site.sql("DROP TRIGGER stall")
        site.sql("DROP TABLE said")


def _heard(site, read):
    return int(site.wait_until(lambda: SAYING.search(read()))[1])
