import json
from types import SimpleNamespace

import pytest
from django.conf import settings

from tests.backup.installations import all_rows, installation
from tests.backup.save_release import save
from tests.faults.conftest import postgres  # noqa: F401


@pytest.fixture(autouse=True)
def own_databases(django_db_blocker):
    with django_db_blocker.unblock():
        yield


@pytest.fixture(scope="session")
def saved(tmp_path_factory, django_db_blocker):
    """A filled installation on SQLite: its backup, its rows, and what its users hold."""
    data = tmp_path_factory.mktemp("filled")
    with django_db_blocker.unblock(), installation(data):
        path = save(tmp_path_factory.mktemp("saved"))
        held = json.loads(path.with_suffix(".json").read_text())
        key = settings.SECRET_KEY
        return SimpleNamespace(path=path, data=data, rows=all_rows(), held=held, key=key)


@pytest.fixture
def postgres_url(postgres):  # noqa: F811
    return postgres.url(postgres.new_database())
