"""`/healthz`: which parts answer. It is public, so the reasons go only to the log."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from timetabling.domain.jobs import broker, workers
from timetabling.models import Queue

PATIENCE = 2  # seconds

logger = logging.getLogger(__name__)


class Probe:
    """Asks in a thread, as a frozen server never refuses. Requests share the question under way."""

    def __init__(self, name: str, ask: Callable[[], Any]) -> None:
        self._name, self._ask = name, ask
        self._lock = threading.Lock()
        self._answer: Future[Any] = Future()
        self._answer.set_result(None)
        self._deadline = 0.0

    def start(self) -> None:
        with self._lock:
            if self._answer.done():
                self._answer, self._deadline = Future(), time.monotonic() + PATIENCE
                threading.Thread(target=self._run, args=[self._answer], daemon=True).start()

    def answer(self) -> Any:
        """None if it failed, or is late."""
        try:
            return self._answer.result(max(0, self._deadline - time.monotonic()))
        except TimeoutError:
            logger.warning("The %s has not answered in %d s", self._name, PATIENCE)
            return None

    def _run(self, answer: Future[Any]) -> None:
        found = None
        try:
            found = self._ask()
        except Exception as error:
            logger.warning("The %s cannot be used: %s", self._name, error)
        finally:
            answer.set_result(found)
            connection.close()


_database = Probe("database", workers.count_workers)
_broker = Probe("job queue", broker.is_reachable)


@login_not_required
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    _database.start()
    _broker.start()
    counts, has_broker = _database.answer(), _broker.answer()
    has_database = counts is not None
    status = "down" if not has_database else "ok"
    if has_database and not (has_broker and all(counts.values())):
        status = "degraded"
    report = {
        "status": status,
        "database": _word(has_database),
        "broker": _word(has_broker),
        "workers": {q: _word(counts[q]) if has_database else "unknown" for q in Queue.values},
    }
    # Pages need only the database, so a load balancer should keep a degraded server.
    is_well = status == "ok" if "strict" in request.GET else has_database
    return JsonResponse(report, status=200 if is_well else 503)


def _word(is_up: object) -> str:
    return "ok" if is_up else "down"
