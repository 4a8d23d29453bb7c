"""docker-compose.yml and the Dockerfile, read as far as these two use their formats."""

import re
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
TEXT = (ROOT / "docker-compose.yml").read_text()
EXAMPLE = dict(re.findall(r"^(\w+)=(.*)", (ROOT / ".env.example").read_text(), re.M))
FILLED_IN = EXAMPLE | {
    "TERMPLAN_SECRET_KEY": "0123456789abcdef" * 4,
    "POSTGRES_PASSWORD": "a1b2c3d4",
    "REDIS_PASSWORD": "e5f6a7b8",
    "TERMPLAN_HOSTS": "timetable.example.edu",
}


def _value(reference):
    name, operator, otherwise = reference.groups()
    return FILLED_IN[name] if operator == "?" else FILLED_IN.get(name, otherwise)


SERVICES = yaml.safe_load(re.sub(r"\$\{(\w+):([?-])(.*?)\}", _value, TEXT))["services"]
OURS = {name: service for name, service in SERVICES.items() if "build" in service}


def environment_of(service):
    """The image's variables, then .env, then the service's own."""
    image = dict(re.findall(r"(TERMPLAN_\w+)=(\S+)", DOCKERFILE))
    return image | FILLED_IN | service["environment"]
