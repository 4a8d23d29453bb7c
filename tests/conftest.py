from pathlib import Path

import pytest
from django.test import Client
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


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
def viewer_client(django_user_model):
    """Signed in, but not an admin."""
    client = Client()
    user = django_user_model.objects.create_user("viewer")
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client
