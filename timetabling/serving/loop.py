"""Waitress's main loop, which answers published pages itself.

Handing each request to another thread and back leaves a busy process waiting. Readers also
never queue behind planners this way. While a page is slow, a stand-in keeps the loop going.
"""

import logging
import threading
import time
from collections import deque
from contextlib import suppress
from typing import Any

from waitress.channel import HTTPChannel
from waitress.task import ThreadedTaskDispatcher
from waitress.wasyncore import loop

PREFIXES = ("/timetables/", "/calendars/", "/me/")
TURN_SECONDS = 0.01  # of answering, before the connections are looked at again
SLOW_SECONDS = 0.05
SPARE_THREADS = 2  # for published pages, while the loop's own thread is held up

logger = logging.getLogger(__name__)


class Loop:
    def __init__(self, server: Any) -> None:
        self._server, self._wake = server, server.pull_trigger
        self._readers: deque[HTTPChannel] = deque()
        self._spare = ThreadedTaskDispatcher()
        self._spare.set_thread_count(SPARE_THREADS)
        self._polling = threading.Lock()
        self._answering_since: float | None = None
        self._stopped = False
        server.add_task, server.pull_trigger = self._add_task, self._pull_trigger

    def run(self) -> None:
        threading.Thread(target=self._stand_in, daemon=True).start()
        while not self._stopped:
            self._poll(1)
            self._answering_since = since = time.monotonic()
            while time.monotonic() - since < TURN_SECONDS and (channel := self._next_reader()):
                try:
                    channel.service()
                except Exception:
                    logger.exception("A published page could not be sent.")
            self._answering_since = None

    def stop(self) -> None:
        self._stopped = True
        self._wake()

    def _stand_in(self) -> None:
        while not self._stopped:
            time.sleep(SLOW_SECONDS)
            while (since := self._answering_since) and time.monotonic() - since > SLOW_SECONDS:
                while channel := self._next_reader():
                    self._spare.add_task(channel)
                self._poll(SLOW_SECONDS)

    def _poll(self, seconds: float) -> None:
        with self._polling:
            loop(0 if self._readers else seconds, use_poll=True, map=self._server._map, count=1)

    def _next_reader(self) -> HTTPChannel | None:
        with suppress(IndexError):
            return self._readers.popleft()
        return None

    def _add_task(self, channel: HTTPChannel) -> None:
        request = channel.requests[0]
        if not request.error and request.command == "GET" and request.path.startswith(PREFIXES):
            self._readers.append(channel)
        else:
            self._server.task_dispatcher.add_task(channel)

    def _pull_trigger(self) -> None:
        """Between two polls there is nobody to wake, and the next one sees what has changed."""
        if self._polling.locked():
            self._wake()
