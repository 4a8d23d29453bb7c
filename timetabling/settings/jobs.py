"""The job queue and its workers."""

from urllib.parse import quote
from zlib import crc32

from timetabling import environment
from timetabling.settings.database import DATABASES
from timetabling.settings.site import DATA_DIR

CELERY_BROKER_URL = (
    environment.url("REDIS_URL", ("redis", "rediss"), "redis://:password@host:6379/0")
    or f"sqla+sqlite:///{quote((DATA_DIR / 'queue.sqlite3').as_posix(), safe='/:')}?timeout=30"
)
# Named after the database, so that installations which share a Redis keep their jobs apart.
CELERY_TASK_DEFAULT_QUEUE = f"termplan-{crc32(str(DATABASES['default']['NAME']).encode()):08x}"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_POOL = "threads"  # the search runs in threads, outside the interpreter's lock
CELERY_WORKER_CONCURRENCY = environment.number("TERMPLAN_PARALLEL_SOLVES", 1)
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_ACKS_LATE = True  # so that a busy worker leaves the next job to an idle one
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
