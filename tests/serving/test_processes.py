"""A real server of two web processes."""

import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests import college
from tests.processes import wait_until
from tests.server import Server, own_database
from timetabling.exchange.uploads import LONG_FROM_BYTES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")


def children(pid):
    """Those that it started through multiprocessing."""
    found = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            for child in listing.read_text().split():
                if b"spawn_main" in Path(f"/proc/{child}/cmdline").read_bytes():
                    found.append(int(child))
    return found


def ask(server, method, path, body=None, kind="application/json"):
    """As the admin if it is of the API, and otherwise as a stranger."""
    headers = {"Authorization": f"Token {server._token}"} if path.startswith("/api/") else {}
    connection = HTTPConnection(server.url.removeprefix("http://"), timeout=120)
    connection.request(method, path, body, headers | {"Content-Type": kind})
    with connection.getresponse() as response:
        answer = response.status, response.read()
    connection.close()
    return answer


def upload(server, term="College", **files):
    parts = {"files": [SimpleUploadedFile(f"{name}.xml", data) for name, data in files.items()]}
    body = encode_multipart(BOUNDARY, parts | {"name": term})
    status, answer = ask(server, "POST", "/api/terms/", body, MULTIPART_CONTENT)
    return status, json.loads(answer)


def is_frozen(pid):
    threads = Path(f"/proc/{pid}/task").glob("*/status")
    return all("(stopped)" in thread.read_text() for thread in threads)


def statuses(server, *paths):
    """From each web process in turn, while the other is frozen."""
    found = set()
    for frozen in (server.process.pid, *children(server.process.pid)):
        os.kill(frozen, signal.SIGSTOP)
        try:
            wait_until(partial(is_frozen, frozen))
            found |= {ask(server, "GET", path)[0] for path in paths}
        finally:
            os.kill(frozen, signal.SIGCONT)
    return found


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serving")
    with own_database() as environment:
        environment |= {"TERMPLAN_WEB_PROCESSES": "2", "TMPDIR": str(folder)}
        with Server(folder, environment, "--no-worker") as server:
            yield server


@pytest.mark.slow
def test_every_process_obeys_at_once(server):
    _, term = upload(server, college=college.problem_file(), draft=college.draft_file())
    pk, [version] = term["id"], term["imported"]["timetables"]
    server.api(f"/api/versions/{version}/publish/", {"accept_faults": True})
    room = server.api(f"/api/timetables/{pk}/subjects/?kind=room")["results"][0]["id"]
    link = server.api("/api/feed-links/", {"term": pk, "kind": "room", "subject": room})
    page, secret = f"/timetables/{pk}/room/{room}/", link["address"].removeprefix(server.url)
    assert statuses(server, page, f"{page}calendar.ics", secret) == {200}
    ask(server, "DELETE", f"/api/feed-links/{link['id']}/")
    assert statuses(server, secret) == {404}
    for required, status in ((True, 302), (False, 200)):
        ask(
            server,
            "PATCH",
            f"/api/terms/{pk}/settings/",
            json.dumps({"requires_sign_in": required}),
        )
        assert statuses(server, page, f"{page}calendar.ics") == {status}
    ask(server, "POST", f"/api/terms/{pk}/withdraw/")
    assert statuses(server, page, f"{page}calendar.ics") == {404}


@pytest.mark.slow
def test_a_long_upload_is_imported_in_a_process_of_its_own(server):
    parent = server.process.pid
    [web], padding = children(parent), b"\n" * LONG_FROM_BYTES
    with ThreadPoolExecutor(1) as pool:
        sent = pool.submit(upload, server, "Long", long=college.problem_file() + padding)
        wait_until(lambda: sent.done() or len(children(parent) + children(web)) > 1)
        assert not sent.done()
    assert sent.result()[1]["counts"]["classes"] == len(college.CLASSES)
    status, refusal = upload(server, "Cut", cut=college.problem_file()[:400] + padding)
    assert (status, refusal["file"]) == (400, "cut.xml")


@pytest.mark.slow
def test_a_dead_process_is_replaced_and_none_outlives_the_server(server):
    [first] = children(server.process.pid)
    os.kill(first, signal.SIGKILL)
    [second] = wait_until(lambda: set(children(server.process.pid)) - {first})
    assert statuses(server, "/timetables/") == {200}
    assert list(server.log.parent.glob("termplan-pages-*"))
    server.stop(signal.SIGKILL)
    wait_until(lambda: not list(server.log.parent.glob("termplan-pages-*")))
    wait_until(lambda: has_ended(second))


def has_ended(pid):
    with suppress(OSError):
        return not Path(f"/proc/{pid}/cmdline").read_bytes()
    return True
