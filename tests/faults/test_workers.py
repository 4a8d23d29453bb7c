"""Workers, the broker and the database fail while real processes run jobs."""

import signal
import time

import pytest

from tests.faults import work
from tests.faults.mailbox import Mailbox

SHORT_KINDS = ("diagnosis", "enrolljob", "repairjob", "importjob")
HEARTBEAT = "SELECT heartbeat_at FROM timetabling_importjob"


@pytest.fixture
def mailbox():
    with Mailbox() as server:
        yield server


def short_jobs(site):
    union = " UNION ALL ".join(f"SELECT state, attempt FROM timetabling_{k}" for k in SHORT_KINDS)
    return site.sql(union)


def solves(site):
    return site.sql("SELECT state, attempt FROM timetabling_solvejob ORDER BY id")


def start_solve(server, term, seconds):
    job = server.api("/api/solves/", {"term": term, "seconds": seconds, "threads": 1})
    return f"/api/solves/{job['id']}/"


@pytest.mark.slow
def test_short_jobs_pass_a_long_solve_on_sqlite(sqlite_site, mailbox):
    site = sqlite_site
    site.environment |= mailbox.environment
    term = site.import_endless_term()
    server = site.server()
    solve = start_solve(server, term, 3600)
    site.wait_until(lambda: server.api(solve)["progress"])
    site.call(work.queue_short_jobs)
    site.wait_until(lambda: short_jobs(site) == [("done", 1)] * 4 and len(mailbox.received) == 3)
    assert solves(site) == [("running", 1)]
    assert site.run("worker", "--check").returncode == 0
    assert server.stop() == 0
    assert "takes short or long" in site.run("worker", "--check").stderr
    assert "Traceback" not in server.output


@pytest.mark.slow
def test_another_worker_finishes_what_a_killed_one_held(site, mailbox):
    """No server runs, so nobody opens a page."""
    site.environment |= mailbox.environment
    mailbox.never_confirmed = "bob"
    site.call(work.queue_short_jobs)
    with site.locking("class", "curriculum", "importfile"):
        doomed = site.worker("short", "--jobs=5")
        site.wait_until(lambda: short_jobs(site) == [("running", 1)] * 4)
        site.wait_until(lambda: "bob" in mailbox.received)
        doomed.kill()
    heir = site.worker("short")
    site.wait_until(lambda: short_jobs(site) == [("done", 2)] * 4)
    notices = site.sql("SELECT state FROM timetabling_notice ORDER BY id")
    assert (mailbox.received, notices) == (work.PEOPLE, [("sent",), ("sending",), ("sent",)])
    assert site.value("SELECT count(*) FROM timetabling_term WHERE name = 'Imported'") == 1
    assert site.sql("SELECT pid FROM timetabling_liveworker") == [(heir.pid,)]


def test_one_result_from_a_doubled_task_and_a_frozen_worker(site, redis):
    term = site.import_endless_term()
    solve = start_solve(server := site.server("--no-worker"), term, 1)
    assert "No worker is running" in server.api(solve)["waiting_for"]
    with site.locking("class"):
        sleeper = site.worker("long")
        site.wait_until(lambda: solves(site) == [("running", 1)])
        # The task outlasts the visibility timeout, so the next worker is given it too.
        [tag] = redis.client.zrange("unacked_index", 0, -1)
        redis.client.zadd("unacked_index", {tag: 1})
        site.worker("long")
        site.wait_until(lambda: redis.client.zscore("unacked_index", tag) is None)
        assert solves(site) == [("running", 1)]
        sleeper.freeze()
    site.wait_until(lambda: solves(site) == [("done", 2)])
    result = server.api(solve)
    sleeper.thaw()
    idle = f"SELECT 1 FROM timetabling_liveworker WHERE pid = {sleeper.pid} AND busy = 0"
    site.wait_until(lambda: site.sql(idle))
    assert server.api(solve) == result
    assert site.value("SELECT count(*) FROM timetabling_timetable") == 1


def test_work_outlasts_the_broker_and_the_database(site, redis, postgres):
    site.environment["TERMPLAN_WORKER_TIMEOUT"] = "9"  # a slow restart must not lose the solve
    worker = site.worker("long", wait=False)
    term = site.import_endless_term()
    server = site.server("--no-worker")
    running, lost = start_solve(server, term, 3600), start_solve(server, term, 1)
    site.wait_until(lambda: server.api(running)["progress"])

    redis.process.freeze()  # worse than down: it accepts a connection and never answers
    began = time.monotonic()
    unsent = start_solve(server, term, 1)
    assert time.monotonic() - began < 10
    redis.kill()
    assert "queue cannot be reached" in server.api(unsent)["waiting_for"]
    redis.start()

    postgres.stop()
    try:
        worker.wait_for(lambda: "cannot report its progress" in worker.output)
    finally:
        postgres.start()
    server.api(f"{running}stop/", {})
    site.wait_until(lambda: server.api(lost)["finished_at"] and server.api(unsent)["finished_at"])
    assert solves(site) == [("stopped", 1), ("done", 1), ("done", 1)]
    assert site.value("SELECT count(*) FROM timetabling_timetable") == 3


@pytest.mark.slow
def test_an_import_on_another_machine_is_handed_on_watched_and_cancelled(site):
    site.call(work.queue_import)
    leaving = site.worker("short", wait=False)
    with site.locking("edit"):  # the last table that it writes
        server = site.server("--no-worker")
        site.wait_until(lambda: server.api("/api/imports/1/")["done"])
        leaving.popen.send_signal(signal.SIGTERM)
        site.wait_until(lambda: not site.sql("SELECT * FROM timetabling_liveworker"))
    assert leaving.popen.wait() == 0
    assert site.sql("SELECT state, losses FROM timetabling_importjob") == [("queued", 0)]

    with site.locking("edit"):
        site.sql("UPDATE timetabling_importjob SET done = 0")
        site.worker("short", wait=False)
        site.wait_until(lambda: server.api("/api/imports/1/")["done"])
        assert server.api("/api/imports/1/stop/", {})["stop_requested"]
        for _ in range(2):  # heartbeats, by which the worker has read that
            last = site.value(HEARTBEAT)
            site.wait_until(lambda last=last: site.value(HEARTBEAT) > last)
    site.wait_until(lambda: server.api("/api/imports/1/")["state"] == "stopped")
    assert site.value("SELECT count(*) FROM timetabling_term") == 0
