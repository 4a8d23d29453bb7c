"""The file: lines of JSON in gzip, whose checksum shows damage and whose end shows truncation."""

import gzip
import json
import os
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from django.db.models import BigIntegerField

from solver.errors import InputError

FORMAT, VERSION = "termplan-backup", 1
OPENING = f'{{"format":"{FORMAT}"'.encode()
GZIP_MARK = b"\x1f\x8b"
QUICKEST = 1  # of gzip's levels
DAMAGE = (gzip.BadGzipFile, zlib.error, ValueError, TypeError, LookupError, RecursionError)
NOTHING_CHANGED = "Nothing was changed."

Migration = tuple[str, str]  # app and name
Rows = list[list[Any]]


class Header(NamedTuple):
    release: str
    made_at: str
    migrations: list[Migration]
    files: dict[str, str]  # of the data directory


class Heading(NamedTuple):
    table: str
    columns: list[str]
    last_id: int | None  # the highest ever given, which may be that of a deleted row


@contextmanager
def private_draft(path: Path) -> Iterator[Any]:
    """A file for its owner alone, which takes the name only once it is whole and on the disk."""
    handle, name = tempfile.mkstemp(prefix=f".{path.name[:50]}.", suffix=".part", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as draft:
            yield draft
            draft.flush()
            os.fsync(handle)
        os.replace(name, path)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def writing(path: Path, header: Header) -> Iterator[Callable[[Heading | Rows], None]]:
    rows = 0
    with private_draft(path) as draft, gzip.GzipFile("", "wb", QUICKEST, draft) as stream:

        def write(item: Any) -> None:
            nonlocal rows
            rows += len(item) if isinstance(item, list) else 0
            plain = item._asdict() if isinstance(item, Heading) else item
            stream.write(json.dumps(plain, separators=(",", ":"), allow_nan=False).encode())
            stream.write(b"\n")

        write({"format": FORMAT, "version": VERSION, **header._asdict()})
        yield write
        write({"end": True, "rows": rows})


def damaged(path: Path, how: str) -> InputError:
    remedy = f"Copy it again, or restore another. {NOTHING_CHANGED}"
    return InputError(f"The backup is {how}", remedy, file=str(path))


def too_new(path: Path, release: object) -> InputError:
    cause = f"The backup was made by a later Termplan (release {release}) than this one"
    return InputError(cause, f"Upgrade Termplan first. {NOTHING_CHANGED}", file=str(path))


@contextmanager
def _opened(path: Path) -> Iterator[gzip.GzipFile]:
    try:
        with path.open("rb") as raw, gzip.GzipFile(fileobj=raw) as stream:
            if not raw.seekable():
                remedy = "Save it as a file first."
                raise InputError("A backup cannot be read from a pipe", remedy, file=str(path))
            is_gzip = raw.peek().startswith(GZIP_MARK)
            if not is_gzip or stream.read(len(OPENING)) != OPENING:
                remedy = "Choose a file just as termplan backup wrote it, without unpacking it."
                raise InputError("This is not a Termplan backup", remedy, file=str(path))
            stream.seek(0)
            yield stream
    except InputError:
        raise
    except EOFError as error:
        raise damaged(path, "cut short") from error
    except DAMAGE as error:
        raise damaged(path, "damaged") from error
    except OSError as error:
        cause = f"The file cannot be read ({error.strerror or error})"
        raise InputError(cause, "Check its name and permissions.", file=str(path)) from error


def checked_header(path: Path) -> Header:
    """Read the file to its end, where gzip compares the checksum."""
    with _opened(path) as stream:
        first = stream.readline()
        while stream.read(2**20):
            pass
        found = json.loads(first)
        if found["version"] > VERSION:
            raise too_new(path, found["release"])
        migrations = [(str(app), str(name)) for app, name in found["migrations"]]
        header = Header(found["release"], found["made_at"], migrations, dict(found["files"]))
        # Whatever is wrong with these must show now, and not after the commit.
        datetime.fromisoformat(header.made_at)
        "".join([header.release, *header.files.values()]).encode()
        return header


def contents(path: Path) -> Iterator[Heading | Rows]:
    """Each table's heading, followed by its rows in batches."""
    with _opened(path) as stream:
        stream.readline()
        rows = 0
        for item in map(json.loads, stream):
            if isinstance(item, list):
                rows += len(item)
                yield item
            elif "end" not in item:
                yield _heading(item)
            elif item["rows"] != rows:
                raise damaged(path, "without some of its rows, or has too many")
            elif stream.read(1):
                raise damaged(path, "followed by something else")
            else:
                return
        raise EOFError


def _heading(item: Any) -> Heading:
    heading = Heading(**item)
    last = heading.last_id
    if last is not None and not (type(last) is int and 0 <= last <= BigIntegerField.MAX_BIGINT):
        raise ValueError(last)
    return heading


def is_backup(path: Path) -> bool:
    try:
        with _opened(path):
            return True
    except InputError:
        return False
