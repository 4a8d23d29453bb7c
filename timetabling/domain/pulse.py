"""A running solve's link to the database."""

import logging
import threading
from typing import Self

from django.db import DatabaseError, connection
from django.utils import timezone

import solver
from timetabling.models import SolveJob

SECONDS_BETWEEN_BEATS = 0.5
MOST_POINTS = 300

logger = logging.getLogger(__name__)


class Pulse:
    """Writes the heartbeat and the progress, and notices a request to stop.

    It has its own thread, so the search never waits for the database, and the heartbeat goes on
    while the solver compiles.
    """

    def __init__(self, job: SolveJob) -> None:
        self.phase = job.phase
        self.stop_requested = False
        self.points: list[dict[str, float]] = []
        self._spacing = 0.1
        self._row = SolveJob.objects.filter(pk=job.pk)
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._keep_beating, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()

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
        point = {"seconds": round(seconds, 2), "unplaced": unplaced, "total": round(total, 2)}
        self.points = [*points, point]  # a new list, since the other thread may be reading

    def _keep_beating(self) -> None:
        while not self._finished.wait(SECONDS_BETWEEN_BEATS):
            try:
                self._row.filter(state=SolveJob.State.RUNNING).update(
                    heartbeat_at=timezone.now(), phase=self.phase, progress=self.points
                )
                # A job that was deleted with its term, or given up on, stops too.
                wanted = self._row.filter(state=SolveJob.State.RUNNING, stop_requested=False)
                self.stop_requested = self.stop_requested or not wanted.exists()
            except DatabaseError:
                logger.exception("A solve could not report its progress")
                connection.close()
        connection.close()
