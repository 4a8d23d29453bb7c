"""The round that every worker makes, on a thread of its own, whatever its jobs are doing."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress

from django.conf import settings
from django.db import connection

from timetabling.domain.jobs import recovery, workers
from timetabling.domain.jobs.lifecycle import OUTAGES, log_setback, shutting_down, under_way
from timetabling.domain.solves.keeping import keep_saved_bests
from timetabling.models import Queue

ROUNDS_PER_TIMEOUT = 6


def keep_watch(
    queues: Sequence[Queue] = (), slots: int = 0, busy: Callable[[], int] = lambda: 0
) -> None:
    """Without `queues` it only recovers jobs, as a web server that has no worker does."""
    threading.Thread(target=_make_rounds, args=(queues, slots, busy), daemon=True).start()


def _make_rounds(queues: Sequence[Queue], slots: int, busy: Callable[[], int]) -> None:
    failing = False
    with under_way():
        while not shutting_down.is_set():
            try:
                _make_round(queues, slots, busy)
                failing = False
            except Exception as error:  # whatever it was, the next round must still come
                if not failing:
                    log_setback(error, "Jobs cannot be checked. Trying again until they can.")
                failing = True
                connection.close()
            shutting_down.wait(settings.WORKER_TIMEOUT / ROUNDS_PER_TIMEOUT)
        if queues and not failing:
            with suppress(*OUTAGES):  # then its row goes stale
                workers.sign_off()


def _make_round(queues: Sequence[Queue], slots: int, busy: Callable[[], int]) -> None:
    for queue in queues:
        workers.sign_on(queue, slots, busy())
    workers.forget_dead_workers()
    recovery.recover_abandoned()
    keep_saved_bests()
    for queue in queues:
        if busy() < slots:
            recovery.resend_queued(queue)
