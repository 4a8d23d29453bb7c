"""A worker's last resort as it shuts down, for jobs that it cannot return to the queue.

A job that is still in a transaction holds the lock which that needs. The worker therefore turns
into this program, which ends its threads and their transactions.
"""

import os
import sys
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

import django
from django.apps import apps

if TYPE_CHECKING:
    from timetabling.models import Job

SECONDS_TO_HAND_BACK = 15


def hand_back(jobs: Iterable["Job"]) -> NoReturn:
    named = (f"{job._meta.label}:{job.pk}:{job.attempt}" for job in jobs)
    os.execv(sys.executable, [sys.executable, "-P", "-m", __name__, *named])


def _queue_again(named: Iterable[str]) -> None:
    django.setup()
    from timetabling.domain.jobs.lifecycle import queue_again

    for label, pk, attempt in (name.split(":") for name in named):
        for job in apps.get_model(label).objects.filter(pk=pk, attempt=attempt):
            queue_again(job)


if __name__ == "__main__":
    queueing = threading.Thread(target=_queue_again, args=[sys.argv[1:]], daemon=True)
    queueing.start()
    queueing.join(SECONDS_TO_HAND_BACK)
