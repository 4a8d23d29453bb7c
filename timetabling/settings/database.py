"""PostgreSQL, or SQLite in the data directory."""

import environ

from timetabling import environment
from timetabling.settings.site import DATA_DIR

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_url = environment.url(
    "DATABASE_URL", ("postgres", "postgresql", "sqlite"), "postgres://user:password@host/termplan"
)
if _url:
    DATABASES = {"default": environ.Env.db_url_config(_url)}
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "termplan.sqlite3"}
    }
# Opening a connection costs several times as much as serving a cached page.
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # Server and worker both write. A transaction that takes the lock at its start waits its
    # turn; one that takes it midway fails with "database is locked".
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
    }
