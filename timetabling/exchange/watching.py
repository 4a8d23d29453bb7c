"""The progress of an import that a worker runs, and its cancellation."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection

from solver.enrollment import Cancelled
from timetabling.domain.jobs import noticeboard
from timetabling.domain.jobs.pulse import Pulse
from timetabling.exchange.imported import OnProgress
from timetabling.models import ImportJob


class _BoardPulse(Pulse):
    def __init__(self, job: ImportJob) -> None:
        super().__init__(job)
        self._job = job

    def __enter__(self) -> "_BoardPulse":
        if not self._job.losses:  # a request to stop outlives the worker that it was meant for
            noticeboard.clear(self._job)
        self.beat()
        return super().__enter__()

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        if noticeboard.has_stop(self._job):  # or a worker that is shutting down hands the job on
            self._row.update(stop_requested=True)
        noticeboard.clear(self._job)

    def beat(self) -> None:
        noticeboard.post_progress(self._job, self._fields)
        if noticeboard.has_stop(self._job) or not self._row.filter(stop_requested=False).exists():
            self._stop_requested = True


@contextmanager
def watched(job: ImportJob) -> Iterator[OnProgress]:
    """Once the job is asked to stop, its next report or query raises Cancelled."""
    pulse = _BoardPulse(job) if connection.vendor == "sqlite" else Pulse(job)
    cancelled = False

    def check() -> None:
        nonlocal cancelled
        if pulse.must_stop() and not cancelled:
            cancelled = True  # rolling back takes queries too
            raise Cancelled

    def on_progress(done: int, total: int) -> None:
        pulse.report(done=done, total=total)
        check()

    def on_query(execute: Callable[..., Any], *arguments: Any) -> Any:
        check()
        return execute(*arguments)

    with pulse, connection.execute_wrapper(on_query):
        yield on_progress
