"""What the commands read, write and print."""

from collections.abc import Mapping
from pathlib import Path

import click

from solver.errors import InputError

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def counts_in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{noun}: {count:,}" for noun, count in counts.items() if count)


def contents_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror})"
        raise InputError(cause, "Check its name and permissions.", file=str(path)) from error


def unwritable(path: Path, reason: str | None) -> InputError:
    cause = f"The file cannot be written ({reason})"
    return InputError(cause, "Choose another --output.", file=str(path))


def unwritable_folder(path: Path, reason: str) -> InputError:
    cause = f"The folder cannot be written ({reason})"
    return InputError(cause, "Choose another --output-dir.", file=str(path))


def write_output(path: Path, contents: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents)
    except OSError as error:
        raise unwritable(path, error.strerror) from error
