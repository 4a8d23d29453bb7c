import io
import logging
import re
import threading

import pytest
from django.db import OperationalError
from django.urls import reverse

from solver import InputError
from timetabling.domain.jobs import watch
from timetabling.domain.jobs.lifecycle import run_job
from timetabling.domain.signin.tokens import renew_token
from timetabling.logs.formatting import SafeFormatter
from timetabling.logs.threads import log_failure
from timetabling.models import SolveJob
from timetabling.models.feeds import new_secret

logger = logging.getLogger("timetabling.example")


@pytest.fixture
def log(caplog):
    """`log()` is what has been written so far, at the level that says most."""
    caplog.set_level(logging.DEBUG, "timetabling")
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(SafeFormatter())
    logging.root.addHandler(handler)
    yield handler.stream.getvalue
    logging.root.removeHandler(handler)


def test_a_request_says_who_what_and_how_long(log, client, viewer_client, monkeypatch):
    monkeypatch.setattr("timetabling.logs.requests.SLOW_SECONDS", 3600)
    viewer_client.post("/api/terms/?search=private")
    token = renew_token(viewer_client.user)
    client.get("/api/terms/", headers={"Authorization": f"Token {token}"})
    client.get("/timetables/")
    lines = re.findall(r"Z (\w+) timetabling.requests\[\d+\]: (.*) in \d+ ms, by (.*)", log())
    assert lines == [
        ("INFO", "POST /api/terms/ 403", "'viewer' from 127.0.0.1"),
        ("DEBUG", "GET /api/terms/ 200", "'viewer' from 127.0.0.1"),
        ("DEBUG", "GET /timetables/ 200", "a visitor from 127.0.0.1"),
    ]
    assert token not in log()


def test_a_job_says_for_whom_and_how_it_ended(log, draft, viewer_client):
    def work(_job):
        raise InputError("There are no rooms")

    job = SolveJob.objects.create(term=draft.term, created_by=viewer_client.user)
    for _delivery in range(2):
        run_job(SolveJob, job.pk, work)
    started, ended = re.findall(r"timetabling.jobs\[\d+\]: (.*)", log())
    assert started == f"SolveJob {job.pk} of term {draft.term.pk} started, for 'viewer'"
    assert re.fullmatch(rf"SolveJob {job.pk} ran for .* s, and is failed. There are no .*", ended)


def test_secret_links_stay_out_even_when_mistyped_or_failing(log, client, db, monkeypatch):
    secret = new_secret()
    feed = reverse("secret-feed", args=[secret])
    for path in (
        feed,
        f"{feed}/",
        feed.replace("calendars", "calendar"),
        reverse("timetable-personal", args=[1, secret]),
        reverse("welcome", args=["MQ", f"d1a2b3-{secret}"]),
        f"/sign-in/?next={feed}",
    ):
        client.get(path)
    client.raise_request_exception = False
    monkeypatch.setattr("frontend.views.feeds.secret_feed", None)
    assert client.get(feed).status_code == 500
    assert "Internal Server Error: /calendars/***.ics" in log()
    assert secret not in log()


@pytest.mark.parametrize(
    "text", ["redis://:hunter2@cache/0", "postgres://me:a@hunter2@db/x", "user=me password=hunter2"]
)
def test_passwords_stay_out_of_messages_and_tracebacks(log, text):
    logger.error("No answer from %s", text, exc_info=OSError(text))
    assert "hunter2" not in log()
    assert log().count("***") == 2


@pytest.mark.parametrize("separator", ["\n", "\r", "\x85", "\u2028", "\x1b[2K"])
def test_no_text_can_forge_a_line(log, separator):
    name = f"Žofie{separator}2030-01-01T00:00:00.000Z INFO forged"
    logger.error("Could not save %s", name, exc_info=ValueError(name))
    first, *others = log().splitlines()
    assert "Žofie" in first and "forged" in first and "\x1b" not in log()
    assert others and all(line.startswith("  | ") for line in others)


@pytest.mark.parametrize(
    ("error", "level"),
    [(OperationalError("It restarts\nat once"), "WARNING"), (KeyError(), "ERROR")],
)
def test_only_a_fault_of_ours_gives_the_watch_a_traceback(log, monkeypatch, error, level):
    def fail(*_):
        watch.shutting_down.set()
        raise error

    monkeypatch.setattr(watch, "shutting_down", threading.Event())
    monkeypatch.setattr(watch, "_make_round", fail)
    watch._make_rounds((), 0, int)
    assert f"Z {level} " in log() and "Jobs cannot be checked" in log()
    assert ("Traceback" in log()) == (level == "ERROR")


def test_a_threads_last_error_is_logged(log, monkeypatch):
    monkeypatch.setattr(threading, "excepthook", log_failure)
    thread = threading.Thread(target=int, args=["password=hunter2"], name="Counting")
    thread.start()
    thread.join()
    assert "Counting has failed" in log() and "ValueError" in log() and "hunter2" not in log()
