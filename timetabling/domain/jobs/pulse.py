"""A running job's link to the database."""

import threading
from typing import Self

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models.functions import Now

import solver
from timetabling.domain.jobs.charts import chart_point
from timetabling.domain.jobs.lifecycle import held, log_setback, shutting_down
from timetabling.models import Job

SECONDS_BETWEEN_BEATS = 0.5
MOST_POINTS = 300


class Pulse:
    """Writes the heartbeat and the progress, and notices a request to stop.

    It has its own thread, so the search never waits for the database, and the heartbeat goes on
    while the solver compiles.
    """

    def __init__(self, job: Job) -> None:
        self.points: list[dict[str, float]] = []
        self._fields: dict[str, object] = {}
        self._stop_requested = False
        self._spacing = 0.1
        self._row = held(job)
        self._work_connection = connections[DEFAULT_DB_ALIAS]
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._keep_beating, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()

    def report(self, **fields: object) -> None:
        """Have these fields of the job written with the next heartbeat."""
        self._fields = self._fields | fields

    def must_stop(self) -> bool:
        return self._stop_requested or shutting_down.is_set()

    def beat(self) -> None:
        self._row.update(heartbeat_at=Now(), missed_at=None, **self._fields)
        # A job that was deleted with its term, or taken from this worker, stops too.
        if not self._row.filter(stop_requested=False).exists():
            self._stop_requested = True

    def record(self, progress: solver.Progress) -> None:
        self.add_point(progress.seconds, progress.unplaced, progress.total)

    def add_point(self, seconds: float, unplaced: int, total: float) -> None:
        """Keep the first point, the latest, and an even sample of those between."""
        points = self.points
        if len(points) >= 2 and points[-1]["seconds"] - points[-2]["seconds"] < self._spacing:
            points = points[:-1]
        if len(points) >= MOST_POINTS:
            points = points[::2]
            self._spacing = 2 * seconds / MOST_POINTS
        point = chart_point(seconds, unplaced, total)
        self.points = [*points, point]  # a new list, since the other thread may be reading
        self.report(progress=self.points)

    def _keep_beating(self) -> None:
        failing = False
        while not self._finished.wait(SECONDS_BETWEEN_BEATS):
            try:
                self.beat()
                failing = False
            except Exception as error:  # without this thread the job would look lost
                if not failing:
                    log_setback(error, "A job cannot report its progress. It carries on.")
                failing = True
                connection.close()
                # The job's own connection is cut too. Django checks it only once, unless told.
                self._work_connection.health_check_done = False
        connection.close()
