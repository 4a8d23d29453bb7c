import socket
import threading
from http.client import HTTPConnection

import pytest
from waitress import create_server

from timetabling.serving.lane import add_published_lane


@pytest.fixture
def stuck():
    """The port of a server whose one ordinary thread waits, as a writer does during an import."""
    waiting, freed, ended = threading.Event(), threading.Event(), threading.Event()

    def application(environ, start_response):
        if environ["REQUEST_METHOD"] == "POST":
            waiting.set()
            freed.wait()
        start_response("200 OK", [])
        return [b"fine"]

    def serve():
        while not ended.is_set():
            server.asyncore.loop(timeout=0.05, map=channels, use_poll=True, count=1)

    listener, channels = socket.create_server(("127.0.0.1", 0)), {}
    server = create_server(application, channels, sockets=[listener], threads=1)
    add_published_lane(server)
    loop = threading.Thread(target=serve)
    loop.start()
    writer = HTTPConnection(*listener.getsockname(), timeout=60)
    try:
        writer.request("POST", "/timetables/1/pick/")
        assert waiting.wait(60)
        yield listener.getsockname()[1]
    finally:
        freed.set()
        writer.getresponse().close()
        server.task_dispatcher.shutdown()
        ended.set()
        loop.join()
        server.asyncore.close_all(channels)


def test_published_pages_are_read_while_every_writer_waits(stuck):
    reader = HTTPConnection("127.0.0.1", stuck, timeout=60)
    for path in ("/timetables/1/room/2/", "/calendars/secret.ics", "/me/"):
        reader.request("GET", path)
        assert reader.getresponse().read() == b"fine"
    reader.close()
