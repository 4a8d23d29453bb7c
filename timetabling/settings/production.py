"""What production refuses. Each reason names its variable, and none repeats a secret."""

from collections.abc import Iterator, Mapping
from typing import Any

from solver.errors import InputError
from timetabling import environment

SHORTEST_KEY, FEWEST_DIFFERENT, SHORTEST_PASSWORD = 50, 10, 12
NEW_KEY = "Make one with: openssl rand -hex 32"


def refuse_unsafe(settings: Mapping[str, Any]) -> None:
    """Give every reason at once, so that nobody has to restart to learn the next."""
    if reasons := [*_secrets(), *_site(settings), *_mail(settings)]:
        listed = "".join(f"\n  - {reason}" for reason in reasons)
        raise InputError("Termplan does not start in production like this", f"Change:{listed}")


def _secrets() -> Iterator[str]:
    key = environment.secret("TERMPLAN_SECRET_KEY")
    if not key:
        yield f"TERMPLAN_SECRET_KEY is not set. {NEW_KEY}"
    elif len(key) < SHORTEST_KEY or _is_monotonous(key) or key.startswith("django-insecure-"):
        yield f"TERMPLAN_SECRET_KEY needs {SHORTEST_KEY} or more random characters. {NEW_KEY}"
    password = environment.secret("TERMPLAN_ADMIN_PASSWORD")
    if password and _is_weak(password):
        yield (
            f"TERMPLAN_ADMIN_PASSWORD is easy to guess. Choose an uncommon one of "
            f"{SHORTEST_PASSWORD} or more characters."
        )


def _is_monotonous(key: str) -> bool:
    return len(set(key)) < FEWEST_DIFFERENT


def _is_weak(password: str) -> bool:
    from django.contrib.auth.password_validation import CommonPasswordValidator

    if len(password) < SHORTEST_PASSWORD or password.isdigit():
        return True
    return password.lower() in CommonPasswordValidator().passwords


def _site(settings: Mapping[str, Any]) -> Iterator[str]:
    if settings["DEBUG"]:
        yield "TERMPLAN_DEBUG shows visitors the code and the settings. Unset it."
    hosts = environment.words("TERMPLAN_HOSTS")
    if not hosts or "*" in hosts:
        yield "TERMPLAN_HOSTS must list the server's names, like timetable.example.edu, and not *."
    if not settings["HTTPS"] and not set(hosts) <= set(settings["LOCAL_HOSTS"]):
        yield "TERMPLAN_HTTPS is off, so passwords would travel in the clear. Unset it."
    if settings["HTTPS"] and settings["SITE_URL"].startswith("http:"):
        yield "TERMPLAN_SITE_URL must start with https://, as links in mail hold secrets."


def _mail(settings: Mapping[str, Any]) -> Iterator[str]:
    if settings["EMAIL_URL"].startswith("consolemail:"):
        yield "EMAIL_URL would print secret links into the log. Name a mail server."
    encrypted = settings.get("EMAIL_USE_TLS") or settings.get("EMAIL_USE_SSL")
    is_local = settings.get("EMAIL_HOST") in (*settings["LOCAL_HOSTS"], "::1")
    if settings.get("EMAIL_HOST_PASSWORD") and not (encrypted or is_local):
        yield "EMAIL_URL would send its password in the clear. Use smtp+tls or smtp+ssl."
