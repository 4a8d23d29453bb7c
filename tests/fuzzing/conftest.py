import resource
from pathlib import Path

import pytest

from tests.access.samples import Samples
from tests.fuzzing.campaign import DEEP, Campaign
from tests.fuzzing.terms import run_jobs
from timetabling.domain.jobs import pulse

HEADROOM = 2 * 2**30


@pytest.fixture
def campaign():
    yield (made := Campaign())
    print(dict(made.counts))


@pytest.fixture(autouse=True)
def bounded_memory():
    """On Linux, runaway memory fails the test and spares the machine."""
    usual, status = resource.getrlimit(resource.RLIMIT_DATA), Path("/proc/self/statm")
    if status.exists() and usual[0] == resource.RLIM_INFINITY:
        used = int(status.read_text().split()[5]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_DATA, (used + HEADROOM, usual[1]))
    yield
    resource.setrlimit(resource.RLIMIT_DATA, usual)


@pytest.fixture(autouse=True)
def no_heartbeat(monkeypatch):
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)  # the test holds the database


@pytest.fixture
def samples(draft, settings, admin_user):
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"  # a query less
    made = Samples(draft)
    if DEEP:
        run_jobs()
    return made
