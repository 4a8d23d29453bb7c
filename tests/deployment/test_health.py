import threading

import pytest
from django.db import OperationalError

from timetabling.api import health


@pytest.fixture
def ask(client, monkeypatch):
    """Asks /healthz of an installation whose parts answer through these functions."""

    def given(workers=lambda: {"short": 1, "long": 2}, broker=lambda: True):
        monkeypatch.setattr(health, "_database", health.Probe("database", workers))
        monkeypatch.setattr(health, "_broker", health.Probe("job queue", broker))
        usual, strict = client.get("/healthz"), client.get("/healthz?strict")
        return usual.json(), (usual.status_code, strict.status_code)

    return given


def test_all_is_well(ask):
    workers = {"short": "ok", "long": "ok"}
    report = {"status": "ok", "database": "ok", "broker": "ok", "workers": workers}
    assert ask() == (report, (200, 200))


def test_pages_are_served_without_a_broker_or_a_worker(ask):
    report, codes = ask(broker=lambda: False)
    assert (report["status"], report["broker"], codes) == ("degraded", "down", (200, 503))
    report, codes = ask(workers=lambda: {"short": 1, "long": 0})
    assert (report["workers"], codes) == ({"short": "ok", "long": "down"}, (200, 503))


def test_only_the_log_says_why_the_database_is_down(ask, caplog):
    def refuse():
        raise OperationalError("db.example.edu refused")

    workers = {"short": "unknown", "long": "unknown"}
    report = {"status": "down", "database": "down", "broker": "ok", "workers": workers}
    assert ask(workers=refuse) == (report, (503, 503))
    assert "db.example.edu refused" in caplog.text


def test_a_frozen_part_is_down_and_is_asked_only_once(ask, monkeypatch):
    monkeypatch.setattr(health, "PATIENCE", 0.1)
    thawed, askers = threading.Event(), []
    report, codes = ask(workers=lambda: askers.append(1) or thawed.wait(60))
    thawed.set()
    assert (report["database"], codes, askers) == ("down", (503, 503), [1])
