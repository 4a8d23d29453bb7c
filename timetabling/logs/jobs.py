"""A line when a job starts, and one when it ends."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error

from timetabling.models import Job

logger = logging.getLogger("timetabling.jobs")


@contextmanager
def logged(kind: type[Job], pk: int) -> Iterator[None]:
    """Goes round one attempt at a job that has been claimed."""
    if not logger.isEnabledFor(logging.INFO):
        yield
        return
    started = time.monotonic()
    name = f"{kind.__name__} {pk}"
    if job := _read(kind, pk):
        term = f" of term {term_id}" if (term_id := getattr(job, "term_id", None)) else ""
        who = repr(job.created_by.get_username()) if job.created_by else "the server"
        logger.info("%s%s started, for %s", name, term, who)
    try:
        yield
    finally:
        job = _read(kind, pk)
        outcome = f"{job.state}. {job.error}".strip() if job else "gone or out of reach."
        logger.info("%s ran for %.1f s, and is %s", name, time.monotonic() - started, outcome)


def _read(kind: type[Job], pk: int) -> Job | None:
    try:
        return kind.objects.select_related("created_by").filter(pk=pk).first()
    except Error:
        return None
