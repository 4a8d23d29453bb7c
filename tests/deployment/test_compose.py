"""What can be known without Docker. tests/faults/test_starting.py runs the commands."""

import json
import re
import tomllib

import click
import pytest

from tests.deployment.compose import DOCKERFILE, EXAMPLE, OURS, ROOT, SERVICES, TEXT, environment_of
from timetabling.cli import main
from timetabling.models import Queue


def options_of(command):
    program, name, *arguments = command
    assert program == "termplan"
    return main.get_command(click.Context(main), name).make_context(name, arguments).params


def test_every_queue_has_a_worker_that_checks_itself():
    workers = [service for name, service in OURS.items() if name != "web"]
    assert sorted(options_of(w["command"])["queue"] for w in workers) == sorted(Queue.values)
    for worker in workers:
        check = options_of(worker["healthcheck"]["test"][1:])
        assert check == options_of(worker["command"]) | {"check": True}


def test_only_the_web_servers_port_is_published_and_only_to_this_machine():
    port = options_of(SERVICES["web"]["command"])["port"]
    published = [one for service in SERVICES.values() for one in service.get("ports", [])]
    assert published == [f"127.0.0.1:8000:{port}"]
    assert options_of(json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.M)[1]))["port"] == port


@pytest.mark.parametrize("name", OURS)
def test_production_accepts_the_settings_and_they_name_the_services(name, settings_with, tmp_path):
    variables = environment_of(SERVICES[name])
    assert f"data:{variables['TERMPLAN_DATA_DIR']}" in SERVICES[name]["volumes"]
    read = settings_with(**variables | {"TERMPLAN_DATA_DIR": str(tmp_path)})
    assert read["PRODUCTION"] and read["HTTPS"]
    database = read["DATABASES"]["default"]
    assert SERVICES[database["HOST"]]["environment"] == {
        "POSTGRES_USER": database["USER"],
        "POSTGRES_DB": database["NAME"],
        "POSTGRES_PASSWORD": variables["PGPASSWORD"],
    }
    assert read["CELERY_BROKER_URL"].startswith(
        f"redis://:{SERVICES['redis']['command'][-1]}@redis"
    )
    assert all("healthcheck" in SERVICES[needed] for needed in SERVICES[name]["depends_on"])


def test_no_secret_has_a_default():
    secrets = {name for name in EXAMPLE if re.search("KEY|PASSWORD", name)}
    assert {EXAMPLE[name] for name in secrets} == {""}
    values = re.findall(r"^ +\w*(?:KEY|PASSWORD|AUTH): (.*)", TEXT, re.M)
    assert {re.fullmatch(r"\$\{(\w+):\?.*\}", value)[1] for value in values} == secrets
    assert not re.search("KEY|PASSWORD", DOCKERFILE)


def test_the_image_gets_what_the_wheel_needs_and_does_not_run_as_root():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = {
        name.rstrip("*") for name in project["tool"]["setuptools"]["packages"]["find"]["include"]
    }
    copied = set(" ".join(re.findall(r"^COPY (?!--)(.*) \S+$", DOCKERFILE, re.M)).split())
    assert copied == packages | {"pyproject.toml", "constraints.txt", project["project"]["readme"]}
    assert copied == set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.M))
    assert (
        re.findall(r"^USER (.*)", DOCKERFILE, re.M) == re.findall(r"--uid (\d+)", DOCKERFILE) != []
    )
