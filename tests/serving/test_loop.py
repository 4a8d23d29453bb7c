import socket
import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest
from waitress import create_server

from tests.processes import PATIENCE
from timetabling.serving.loop import SPARE_THREADS, Loop

LARGE = b"x" * 2**25  # more than Waitress buffers before it makes a thread wait


class Site:
    """It has one ordinary thread. An address that ends in `stuck` waits until the test ends."""

    def __init__(self, address):
        self.address, self.held = address, []
        self.waiting, self.freed = threading.Semaphore(0), threading.Event()

    def __call__(self, environ, start_response):
        if environ["PATH_INFO"].endswith("stuck"):
            self.waiting.release()
            self.freed.wait()
        start_response("200 OK", [])
        return [LARGE if environ["PATH_INFO"].endswith("large") else b"fine"]

    def ask(self, method, path):
        connection = HTTPConnection(*self.address, timeout=PATIENCE)
        connection.request(method, path)
        return connection

    def hold(self, method, path):
        self.held.append(self.ask(method, path))
        assert self.waiting.acquire(timeout=PATIENCE)

    def read(self, path):
        with closing(self.ask("GET", path)) as connection:
            return connection.getresponse().read()


@pytest.fixture
def site():
    listener, channels = socket.create_server(("127.0.0.1", 0)), {}
    site = Site(listener.getsockname())
    server = create_server(site, channels, sockets=[listener], threads=1)
    loop = Loop(server)
    thread = threading.Thread(target=loop.run)
    thread.start()
    try:
        yield site
        site.freed.set()
        assert all(connection.getresponse().read() == b"fine" for connection in site.held)
    finally:
        site.freed.set()
        server.task_dispatcher.shutdown()
        loop.stop()
        thread.join()
        server.asyncore.close_all(channels)


def test_published_pages_are_read_while_every_writer_waits(site):
    site.hold("POST", "/timetables/1/stuck")
    for path in ("/timetables/1/room/2/", "/calendars/secret.ics", "/me/"):
        assert site.read(path) == b"fine"


def test_a_slow_page_holds_up_no_other_reader(site):
    site.hold("GET", "/timetables/1/stuck")
    assert site.read("/timetables/1/room/2/") == b"fine"


def test_planners_and_health_are_answered_while_every_reader_waits(site):
    for _ in range(1 + SPARE_THREADS):
        site.hold("GET", "/timetables/1/stuck")
    assert site.read("/healthz") == b"fine"


def test_requests_that_are_sent_together_are_all_answered_in_turn(site):
    paths = ("/terms/", "/timetables/large", "/timetables/1/", "/terms/")
    requests = [f"GET {path} HTTP/1.1\r\nHost: x\r\n\r\n".encode() for path in paths]
    with socket.create_connection(site.address, PATIENCE) as connection:
        connection.sendall(b"".join(requests) + b"GET /me/ HTTP/1.0\r\n\r\n")
        answers = connection.makefile("rb").read().split(b"HTTP/1.")[1:]
    sizes = [len(answer.partition(b"\r\n\r\n")[2]) for answer in answers]
    assert sizes == [4, len(LARGE), 4, 4, 4]
