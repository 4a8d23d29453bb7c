"""PostgreSQL, or SQLite in the data directory."""

from typing import Any

import environ

from solver.errors import InputError
from timetabling import environment
from timetabling.settings.site import DATA_DIR

_SQLITE = "django.db.backends.sqlite3"
_EXAMPLE = "postgres://user:password@host/termplan"

_database: dict[str, Any] = {"ENGINE": _SQLITE, "NAME": DATA_DIR / "termplan.sqlite3"}
if _url := environment.url("DATABASE_URL", ("postgres", "postgresql", "sqlite"), _EXAMPLE):
    _database = environ.Env.db_url_config(_url)
    if _database["NAME"] in ("", ":memory:"):
        raise InputError("DATABASE_URL names no database", f"Write it like {_EXAMPLE}.")

if _database["ENGINE"] == _SQLITE:
    # Server and worker both write. A transaction that takes the lock at its start waits its
    # turn; one that takes it midway fails with "database is locked".
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 3600,  # a writer has to outwait the longest import
    }
else:
    # Otherwise a server that has gone silent holds each request for minutes.
    _patience = {"connect_timeout": 5, "keepalives_idle": 30, "keepalives_interval": 5}
    _database["OPTIONS"] = _patience | _database.get("OPTIONS", {})

# Opening a connection costs several times as much as serving a cached page.
_database.setdefault("CONN_MAX_AGE", 60)
DATABASES: dict[str, dict[str, Any]] = {"default": _database | {"CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
