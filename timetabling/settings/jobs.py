"""The job queues and their workers: see docs/workers.md."""

import re
from urllib.parse import quote, urlsplit
from zlib import crc32

from solver.errors import InputError
from timetabling import environment
from timetabling.settings.database import DATABASES
from timetabling.settings.site import DATA_DIR

PARALLEL_JOBS = {
    "long": environment.number("TERMPLAN_PARALLEL_SOLVES", 1, most=1000),
    "short": environment.number("TERMPLAN_PARALLEL_SHORT_JOBS", 4, most=1000),
}
WORKER_TIMEOUT = environment.number("TERMPLAN_WORKER_TIMEOUT", 30, least=2, most=3600)
WORKER_NICE = environment.number("TERMPLAN_WORKER_NICE", 10, least=0, most=19)

_EXAMPLE = "redis://:password@host:6379/0"
_redis = environment.url("REDIS_URL", ("redis", "rediss"), _EXAMPLE)
if not re.fullmatch(r"/?[0-9]*", urlsplit(_redis).path):
    raise InputError("REDIS_URL must give its database as a number", f"Write it like {_EXAMPLE}.")
if _redis.startswith("rediss:"):
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": "required"}  # or Kombu accepts any certificate
CELERY_BROKER_URL = (
    _redis
    or f"sqla+sqlite:///{quote((DATA_DIR / 'queue.sqlite3').as_posix(), safe='/:')}?timeout=30"
)
if _redis:  # the SQLite transport would pass these to SQLAlchemy, which refuses them
    # Without them, Kombu waits for ever on a Redis that has vanished.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_timeout": 10, "socket_connect_timeout": 5}

# Named after the database, so that installations which share a Redis keep their jobs apart.
_prefix = f"termplan-{crc32(str(DATABASES['default']['NAME']).encode()):08x}"
QUEUE_NAMES = {queue: f"{_prefix}-{queue}" for queue in PARALLEL_JOBS}
CELERY_TASK_QUEUES = {
    name: {"exchange": name, "routing_key": name} for name in QUEUE_NAMES.values()
}
CELERY_TASK_DEFAULT_QUEUE = QUEUE_NAMES["long"]
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_POOL = "threads"  # the search runs in threads, outside the interpreter's lock
CELERY_WORKER_CONCURRENCY = PARALLEL_JOBS["long"]
# Together, these make a busy worker leave the next job to an idle one. They do not bring back
# the job of a killed worker: Redis would take an hour, and SQLite never. `jobs.recovery` does.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CHANNEL_ERROR_RETRY = True  # or a Redis that is full or read-only ends the worker
