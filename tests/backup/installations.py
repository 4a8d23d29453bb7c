"""Whole installations, with their migrations, for this process to use one at a time."""

import json
from contextlib import ExitStack, contextmanager
from unittest import mock

import environ
from click.testing import CliRunner
from django.apps import apps
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.cache import caches
from django.db import connections
from django.test import override_settings

from timetabling.cli import main
from timetabling.installation import stored_secret_key

SQLITE_OPTIONS = {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE"}


@contextmanager
def installation(directory, url="", **overrides):
    """On SQLite in the directory, unless there is a URL."""
    directory.mkdir(exist_ok=True)
    database = environ.Env.db_url_config(url or f"sqlite:///{directory}/termplan.sqlite3")
    database |= {} if url else {"OPTIONS": SQLITE_OPTIONS}
    overrides = {"MIGRATION_MODULES": {}, "SECRET_KEY": stored_secret_key(directory)} | overrides
    usual = connections["default"]
    with ExitStack() as stack:
        stack.enter_context(override_settings(DATA_DIR=directory, **overrides))
        stack.enter_context(mock.patch("timetabling.bootstrap.configure"))
        configured = connections.configure_settings({"default": database})
        stack.enter_context(mock.patch.dict(connections.settings, configured))
        stack.callback(connections.__setitem__, "default", usual)
        connections["default"] = connections.create_connection("default")
        stack.callback(connections["default"].close)
        _forget()
        stack.callback(_forget)
        yield


def _forget():
    ContentType.objects.clear_cache()
    for alias in settings.CACHES:
        caches[alias].clear()


def termplan(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def succeeding(*arguments):
    result = termplan(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def models():
    return apps.get_models(include_auto_created=True)


def all_rows():
    """As the models read them, which owes nothing to the backup's own conversions."""
    rows = {m._meta.db_table: list(m._base_manager.order_by("pk").values()) for m in models()}
    log = rows["timetabling_auditevent"]
    log[:] = [event for event in log if not event["action"].endswith("backup")]
    return rows
