"""Threads for published pages alone, so that readers and planners never queue together."""

from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer
from waitress.task import ThreadedTaskDispatcher

THREADS = 2  # more would spend their time handing the interpreter to one another
PREFIXES = ("/timetables/", "/calendars/", "/me/")


def add_published_lane(server: BaseWSGIServer) -> None:
    lane = ThreadedTaskDispatcher()
    lane.set_thread_count(THREADS)

    def add_task(channel: HTTPChannel) -> None:
        request = channel.requests[0]
        reads = not request.error and request.command == "GET" and request.path.startswith(PREFIXES)
        (lane if reads else server.task_dispatcher).add_task(channel)

    server.add_task = add_task
