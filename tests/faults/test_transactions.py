"""Imports and publishing, when their process is killed and when others write at the same time."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor, wait
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests import college
from tests.faults.site import WORKER_TIMEOUT
from tests.faults.stalls import A_SECOND_OR_TWO, stalling
from timetabling.exchange.jobs import LONG_FROM_BYTES

CLASSES = len(college.CLASSES)
BOOKKEEPING = ("importjob", "importfile", "liveworker", "apitoken", "attempt")


@pytest.fixture(params=["sqlite_site", "site"], ids=["SQLite", "PostgreSQL"])
def either(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def pool():
    threads = ThreadPoolExecutor(8)
    yield threads
    threads.shutdown(wait=False)  # after a failure, they end with their server


def upload(server, name, *, for_worker=False):
    problem = college.problem_file() + b"\n" * LONG_FROM_BYTES * for_worker
    files = [
        SimpleUploadedFile("a.xml", problem),
        SimpleUploadedFile("b.xml", college.draft_file()),
    ]
    body = encode_multipart(BOUNDARY, {"files": files, "name": name, "apply": True})
    headers = {"Authorization": f"Token {server._token}", "Content-Type": MULTIPART_CONTENT}
    request = Request(f"{server.url}/api/imports/", body, headers)
    with build_opener(ProxyHandler({})).open(request) as response:
        return json.load(response)


def web_server(site):
    """With its usual patience, since an import within a request has no heartbeat."""
    site.environment["TERMPLAN_WORKER_TIMEOUT"] = "60"
    return site.server("--no-worker")


def contents(site):
    models = apps.get_app_config("timetabling").get_models(include_auto_created=True)
    tables = [m._meta.db_table for m in models if m._meta.model_name not in BOOKKEEPING]
    counts = " UNION ALL ".join(f"SELECT '{table}', count(*) FROM {table}" for table in tables)
    return dict(site.sql(counts)), site.sql("SELECT * FROM timetabling_release ORDER BY 1")


def ended(site, server, job):
    site.wait_until(lambda: server.api(f"/api/imports/{job}/")["finished_at"])
    return server.api(f"/api/imports/{job}/")


def test_a_server_killed_in_a_publish_or_an_import_leaves_no_part_of_it(either, pool):
    site, server = either, web_server(either)
    upload(server, "College")
    publish = "/api/versions/1/publish/"
    server.api(publish, {})
    preview, before = server.api(publish), contents(site)
    seen = {name: preview[name] for name in ("follows", "revision")}
    entries = site.value("SELECT count(*) FROM timetabling_entry")
    with stalling(site, "timetabling_entry") as uncommitted:
        request = pool.submit(server.api, publish, seen)
        assert uncommitted() == entries + CLASSES
        assert server.api("/api/releases/")["count"] == 1
        server.stop(signal.SIGKILL)
    assert request.exception()
    assert contents(site) == before

    server = web_server(site)
    assert server.api(publish, seen)["number"] == 2  # and a preview outlasts its process
    before = contents(site)
    with stalling(site, "timetabling_class") as uncommitted:
        request = pool.submit(upload, server, "Second")
        assert uncommitted() == 2 * CLASSES
        server.stop(signal.SIGKILL)
    assert request.exception()
    assert contents(site) == before


@pytest.mark.slow
def test_an_import_whose_worker_is_killed_leaves_nothing_and_is_then_done_once(either):
    site, server = either, web_server(either)
    site.environment["TERMPLAN_WORKER_TIMEOUT"] = str(WORKER_TIMEOUT)
    worker = site.worker("short")
    assert server.api("/api/terms/")["count"] == 0
    before = contents(site)
    with stalling(site, "timetabling_class") as uncommitted:
        job = upload(server, "College", for_worker=True)["id"]
        assert uncommitted() == CLASSES
        worker.kill()
        assert contents(site) == before
    site.worker("short")
    assert ended(site, server, job)["applied"]
    counts = contents(site)[0]
    assert [counts[f"timetabling_{t}"] for t in ("term", "class", "edit")] == [1, CLASSES, 1]


def refusal(request):
    error = request.exception()
    assert isinstance(error, HTTPError) and error.code == 400, error
    return json.load(error)["cause"]


@pytest.mark.slow
def test_of_two_who_publish_at_once_the_second_is_told_or_follows(either, pool):
    site, server = either, web_server(either)
    upload(server, "College")
    publish = "/api/versions/1/publish/"
    with stalling(site, "timetabling_release", A_SECOND_OR_TWO) as uncommitted:
        first = pool.submit(server.api, publish, {"follows": 0})
        assert uncommitted() == 1
        previewed = pool.submit(server.api, publish, {"follows": 0})
        blind = pool.submit(server.api, publish, {})
        if site.database_url:
            waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
            site.wait_until(lambda: site.value(f"{waiting} AND datname = current_database()") >= 3)
        assert not first.done()
        if not site.database_url:
            wait([first, previewed, blind])
    assert (first.result()["number"], blind.result()["number"]) == (1, 2)
    assert "was published in the meantime" in refusal(previewed)
    releases = site.sql('SELECT number, "current", series FROM timetabling_release ORDER BY 1')
    assert releases == [(1, False, releases[0][2]), (2, True, releases[0][2])]


@pytest.mark.slow
def test_on_sqlite_readers_go_on_and_writers_wait_during_a_long_import(sqlite_site, pool):
    site = sqlite_site
    server = web_server(site)
    worker = site.worker("short")
    term = upload(server, "College")["term"]

    def add_room(code):
        return server.api("/api/rooms/", {"term": term, "code": f"New {code}", "capacity": 9})

    with stalling(site, "timetabling_class", A_SECOND_OR_TWO) as uncommitted:
        job = upload(server, "Second", for_worker=True)["id"]
        assert uncommitted() == 2 * CLASSES
        worker.freeze()
        try:
            writes = [pool.submit(add_room, "A"), pool.submit(add_room, "B")]
            writes.append(pool.submit(server.api, "/api/versions/1/publish/", {}))
            assert server.api("/api/terms/")["count"] == 1
            assert server.api(f"/api/imports/{job}/")["state"] == "running"
            assert site.run("backup", site.directory / "meanwhile").returncode == 0
            assert not wait(writes, timeout=0).done
        finally:
            worker.thaw()
    assert all(write.result() for write in writes)
    assert ended(site, server, job)["applied"]

    jobs = [upload(server, f"Term {number}", for_worker=True)["id"] for number in range(3)]
    assert len(list(pool.map(add_room, range(40)))) == 40
    assert all(ended(site, server, job)["applied"] for job in jobs)
    assert "locked" not in server.output + worker.output

    refused = site.run("restore", site.directory / "meanwhile", "--replace")
    assert (refused.returncode, "Stop Termplan" in refused.stderr) == (2, True)
    assert server.api("/api/terms/")["count"] == 5
