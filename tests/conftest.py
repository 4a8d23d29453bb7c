import gc
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from hypothesis import HealthCheck, settings

from tests.clock import SetBack

SHARED = Path(__file__).resolve().parents[2] / "shared"
LONGEST_FIRST = tuple(
    f"tests/{folder}/" for folder in ("browser", "faults", "backup", "models", "frontend")
)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Leave short files for the end, so that parallel workers finish together."""
    items.sort(key=lambda item: not item.nodeid.startswith(LONGEST_FIRST))
    gc.freeze()  # what is loaded by now stays, so later collections need not scan it
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def same_day():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("django.utils.timezone.datetime", SetBack)
        yield


@pytest.fixture(scope="session", autouse=True)
def flush_by_deleting():
    """PostgreSQL takes seconds to truncate every table, as it makes new files for each."""

    def statements(_style, tables, **_):
        return [f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        if connection.vendor == "postgresql":
            patch.setattr(type(connection.ops), "sql_flush", staticmethod(statements))
        yield


@pytest.fixture(scope="session")
def shared() -> Path:
    """The public data and independent checkers, which are kept beside the project."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the public data and checkers in ../shared")
    return SHARED


@pytest.fixture
def draft(db):
    """The college of tests/college.py as a term, and its draft as a version."""
    from tests import college
    from timetabling.exchange import import_term

    files = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]
    return import_term(files, "College").timetables[0]


@pytest.fixture
def client_as(db):
    """`client_as("planner", departments=["CS"])` is a signed-in client; its account is `.user`."""
    from django.contrib.auth.models import User

    from timetabling.models import Profile

    def sign_in(role, username=None, **profile):
        client = Client()
        client.user = User.objects.create_user(username or f"{role}{User.objects.count()}")
        if role != "guest":
            Profile.objects.create(user=client.user, role=role, **profile)
        client.force_login(client.user, "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def viewer_client(client_as):
    """A planner of no department, who only looks."""
    return client_as("planner", "viewer")
