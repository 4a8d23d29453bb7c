"""Reading settings from the environment. An empty variable counts as one that is not set."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

from solver.errors import InputError

YES, NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")
Number = TypeVar("Number", int, float)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def secret(name: str) -> str:
    """The variable, or the content of the file that NAME_FILE names."""
    if not (path := text(f"{name}_FILE")):
        return text(name)
    if text(name):
        raise InputError(f"Both {name} and {name}_FILE are set", "Keep one of them.")
    try:
        return Path(path).read_text(encoding="utf-8-sig").strip()
    except (OSError, UnicodeError):
        raise malformed(f"{name}_FILE", "the path of a text file that this user can read") from None


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def flag(name: str, default: bool = False) -> bool:
    if not (value := text(name).lower()):
        return default
    if value not in YES + NO:
        raise malformed(name, "true or false")
    return value in YES


def choice(name: str, choices: Collection[str], default: str) -> str:
    for known in choices:
        if known.lower() == text(name, default).lower():
            return known
    raise malformed(name, f"one of {', '.join(choices)}")


def number(name: str, default: Number, least: float = 1, most: float = 1_000_000) -> Number:
    """A whole number, unless the default is a float."""
    if not text(name):
        return default
    kind = "a whole number" if isinstance(default, int) else "a number"
    error = malformed(name, f"{kind} from {least:,} to {most:,}")
    try:
        value = type(default)(text(name))
    except ValueError:
        raise error from None
    if not least <= value <= most:
        raise error
    return value


def url(name: str, schemes: Collection[str], example: str) -> str:
    """A URL, which no message repeats, since it may hold a password."""
    if not (value := secret(name)):
        return ""
    try:
        parts = urlsplit(value)
        if "," not in parts.netloc.rpartition("@")[2]:  # PostgreSQL takes a list of servers
            _ = parts.port
        is_whole = value.startswith(f"{parts.scheme}://") and "#" not in value
        has_host = parts.hostname or not parts.scheme.startswith(("http", "redis"))
        if parts.scheme in schemes and is_whole and has_host:
            return value
    except ValueError:
        pass
    remedy = f"Write it like {example}"
    raise InputError(
        f"{name} is not a URL that Termplan can use",
        f"{remedy}, and percent-encode the password." if "@" in example else f"{remedy}.",
    )


def malformed(name: str, expected: str) -> InputError:
    return InputError(f"{name} cannot be {text(name)!r}", f"Set it to {expected}.")
