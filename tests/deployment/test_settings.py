import re
import ssl
import subprocess
import sys
from pathlib import Path

import pytest
from celery import Celery
from redis import SSLConnection

from solver import InputError
from tests.server import TERMPLAN

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TERMPLAN_DEBUG", "flase"),
        ("TERMPLAN_PRODUCTION", "please"),
        ("TERMPLAN_MAX_UPLOAD_MB", "500MB"),
        ("TERMPLAN_MAX_UPLOAD_MB", "0"),
        ("TERMPLAN_PARALLEL_SOLVES", "1.5"),
        ("TERMPLAN_LOG_LEVEL", "loud"),
        ("TERMPLAN_TIME_ZONE", "Europe"),
        ("TERMPLAN_TIME_ZONE", "Europe/Praha"),
        ("TERMPLAN_HOSTS", "https://timetable.example.edu"),
        ("TERMPLAN_HOSTS", "timetable.example.edu:8000"),
        ("TERMPLAN_SITE_URL", "timetable.example.edu"),
        ("TERMPLAN_SITE_URL", "https://"),
        ("TERMPLAN_MAIL_FROM", "Timetables"),
        ("TERMPLAN_SECRET_KEY_FILE", "no such file"),
        ("DATABASE_URL", "mysql://me:hunter2@db/termplan"),
        ("DATABASE_URL", "postgres://me:hunter2/x@db/termplan"),
        ("DATABASE_URL", "postgres://me:hunter2@db"),
        ("DATABASE_URL", "postgres://me:hunter2@db:port/termplan"),
        ("DATABASE_URL", "sqlite://"),
        ("REDIS_URL", "cache:6379"),
        ("REDIS_URL", "redis://:hunter2@cache/termplan"),
        ("REDIS_URL", "redis://:hunter2#@cache"),
        ("EMAIL_URL", "smtps://me:hunter2@mail"),
        ("EMAIL_URL", "smtp://me:hunter2@"),
    ],
)
def test_a_malformed_variable_is_named_without_its_password(settings_with, name, value):
    with pytest.raises(InputError, match=name) as refusal:
        settings_with(**{name: value})
    assert refusal.value.remedy
    assert "hunter2" not in str(refusal.value)


def test_variables_are_read_as_people_write_them(settings_with, tmp_path):
    (tmp_path / "key").write_text("$from-a-file\n")
    read = settings_with(
        TERMPLAN_SECRET_KEY_FILE=str(tmp_path / "key"),
        TERMPLAN_HOSTS="a.example.edu, b.example.edu",
        TERMPLAN_HTTPS="Yes",
        TERMPLAN_MAX_UPLOAD_MB="",
        TERMPLAN_LOG_LEVEL="info",
        DATABASE_URL="postgresql://me:p%40ss@db/termplan?sslmode=require&connect_timeout=9",
        EMAIL_URL="smtp+tls://mail.example.edu",
    )
    assert read["SECRET_KEY"] == "$from-a-file"
    assert read["ALLOWED_HOSTS"][-2:] == ["a.example.edu", "b.example.edu"]
    assert read["SESSION_COOKIE_SECURE"]
    assert read["MAX_UPLOAD_BYTES"] == 500 * 2**20
    assert read["LOGGING"]["loggers"]["timetabling"]["level"] == "INFO"
    assert read["EMAIL_PORT"] == 587
    database = read["DATABASES"]["default"]
    assert database["PASSWORD"] == "p@ss"
    assert database["OPTIONS"].items() >= {("sslmode", "require"), ("connect_timeout", 9)}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TERMPLAN_SECRET_KEY", ""),
        ("TERMPLAN_SECRET_KEY", "hunter2-abcdefghij"),
        ("TERMPLAN_SECRET_KEY", "hunter2" * 10),
        ("TERMPLAN_DEBUG", "true"),
        ("TERMPLAN_HOSTS", ""),
        ("TERMPLAN_HOSTS", "timetable.example.edu,*"),
        ("TERMPLAN_HTTPS", "false"),
        ("TERMPLAN_SITE_URL", "http://timetable.example.edu"),
        ("TERMPLAN_ADMIN_PASSWORD", "hunter2"),
        ("TERMPLAN_ADMIN_PASSWORD", "password1234"),
        ("EMAIL_URL", "consolemail://"),
        ("EMAIL_URL", "smtp://me:hunter2@mail.example.edu"),
    ],
)
def test_production_refuses_what_a_trial_accepts(settings_with, production, name, value):
    with pytest.raises(InputError) as refusal:
        settings_with(**production | {name: value})
    assert re.findall(r"  - (\w+)", str(refusal.value)) == [name]
    assert "hunter2" not in str(refusal.value)
    assert not settings_with(**{name: value})["PRODUCTION"]


@pytest.mark.parametrize("query", ["", "?ssl_ca_certs=/ours.pem"])
def test_the_certificate_of_an_encrypted_redis_is_checked(settings_with, query):
    app = Celery(set_as_current=False, fixups=[])
    app.config_from_object(settings_with(REDIS_URL=f"rediss://cache/0{query}"), namespace="CELERY")
    assert SSLConnection(**app.connection_for_write().ssl).cert_reqs == ssl.CERT_REQUIRED


def test_production_needs_no_https_for_this_machine_alone(settings_with, production):
    local = {"TERMPLAN_HOSTS": "localhost", "TERMPLAN_HTTPS": "false"}
    assert "SECURE_SSL_REDIRECT" not in settings_with(**production | local)


def test_the_command_gives_every_reason_and_makes_no_database(environment, tmp_path):
    environment |= {"TERMPLAN_PRODUCTION": "true", "TERMPLAN_DEBUG": "true"}
    command = [TERMPLAN, "serve", "--port=0"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    named = re.findall(r"  - (\w+)", result.stderr)
    assert named == ["TERMPLAN_SECRET_KEY", "TERMPLAN_DEBUG", "TERMPLAN_HOSTS"]
    assert list((tmp_path / "data").iterdir()) == []


def test_djangos_deployment_check_is_clean(environment, production):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level=DEBUG"]
    result = subprocess.run(command, env=environment | production, capture_output=True, text=True)
    assert "no issues (0 silenced)" in result.stdout, result.stderr


def test_https_is_insisted_on_except_by_the_health_check(
    settings_with, production, settings, client, db
):
    for name, value in settings_with(**production).items():
        if name.startswith(("SECURE_", "CSRF_")):
            setattr(settings, name, value)
    assert client.get("/sign-in/")["Location"] == "https://testserver/sign-in/"
    page = client.get("/sign-in/", headers={"X-Forwarded-Proto": "https"})
    assert "max-age=31536000" in page["Strict-Transport-Security"]
    assert page.cookies["csrftoken"]["secure"]
    assert client.get("/healthz").status_code == 200


def test_the_manual_lists_the_variables_that_are_read():
    sources = (path for top in ("solver", "timetabling") for path in (ROOT / top).rglob("*.py"))
    name = r"TERMPLAN_[A-Z_]+[A-Z]|(?:DATABASE|REDIS|EMAIL)_URL"
    read = {found for path in sources for found in re.findall(rf'"({name})"', path.read_text())}
    rows = re.findall(r"^\| ([^|]+)\|", (ROOT / "docs/administration.md").read_text(), re.M)
    assert set(re.findall(rf"`({name})`", " ".join(rows))) == read
