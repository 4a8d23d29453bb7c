"""A column's values, from either database to the file and from the file to either."""

import json
import math
from base64 import b64decode, b64encode
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import Field

Convert = Callable[[Any], Any] | None


def _moment(value: datetime) -> str:
    """SQLite gives UTC without saying so."""
    utc = value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return utc.isoformat(timespec="microseconds")


def _stored_moment(text: str) -> Any:
    return connection.ops.adapt_datetimefield_value(datetime.fromisoformat(text))


def _stored_json(text: str) -> str:
    """Escaped as Django writes it, since SQLite compares JSON as text."""
    return text if text.isascii() else json.dumps(json.loads(text))


# For each kind of field: to the file, and back. A test fails if a model has another kind.
KINDS: dict[str, tuple[Convert, Convert]] = {
    "integer": (None, None),
    "BinaryField": (lambda data: b64encode(data).decode(), b64decode),
    "BooleanField": (bool, None),
    "CharField": (None, None),
    "DateField": (date.isoformat, None),
    "DateTimeField": (_moment, _stored_moment),
    "FloatField": (lambda number: number if math.isfinite(number) else str(number), float),
    "JSONField": (None, _stored_json),
    "TextField": (None, None),
    "UUIDField": (lambda value: UUID(str(value)).hex, None),
}


def kind_of(field: Any) -> str:
    if field.is_relation:
        return kind_of(field.target_field)
    name = field.get_internal_type()
    return "integer" if name.endswith(("IntegerField", "AutoField")) else name


def _converted(rows: list[list[Any]], converters: Sequence[Convert]) -> list[list[Any]]:
    for at, convert in enumerate(converters):
        if convert:
            for row in rows:
                if row[at] is not None:
                    row[at] = convert(row[at])
    return rows


def for_file(rows: Sequence[Sequence[Any]], fields: Sequence[Field]) -> list[list[Any]]:
    return _converted(list(map(list, rows)), [KINDS[kind_of(field)][0] for field in fields])


def for_database(rows: list[list[Any]], fields: Sequence[Field]) -> list[list[Any]]:
    return _converted(rows, [KINDS[kind_of(field)][1] for field in fields])
