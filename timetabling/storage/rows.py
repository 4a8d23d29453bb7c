"""Reading a few rows in a hurry: the ORM takes far longer to write such a query than to run it."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

Row = TypeVar("Row", bound=Model)
STAND_IN = 1_999_999_000


def rows_of(model: type[Row], **lookups: int | str) -> list[Row]:
    """What `filter(**lookups)` gives, for lookups that compare with one plain value."""
    shape = map(_shape, enumerate(lookups.items()))
    return _reader(connection.vendor, model, *shape)([*lookups.values()])


def row_of(model: type[Row], **lookups: int | str) -> Row | None:
    return next(iter(rows_of(model, **lookups)), None)


def _shape(numbered: tuple[int, tuple[str, int | str]]) -> tuple[str, int | str]:
    """A lookup, with a stand-in that tells its place. A truth value is part of the SQL itself."""
    at, (name, value) = numbered
    if isinstance(value, bool):
        return name, value
    return name, STAND_IN + at if isinstance(value, int) else str(STAND_IN + at)


@cache
def _reader(
    _vendor: str, model: Any, *shape: tuple[str, int | str]
) -> Callable[[list[int | str]], list[Any]]:
    sql, stand_ins = model._default_manager.filter(*shape).query.sql_with_params()
    places = [int(value) - STAND_IN for value in stand_ins]
    fields = model._meta.concrete_fields
    names, columns = [field.attname for field in fields], [field.cached_col for field in fields]
    conversions = [
        (at, convert, column)
        for at, column in enumerate(columns)
        for convert in connection.ops.get_db_converters(column)
        + column.get_db_converters(connection)
    ]

    def read(values: list[int | str]) -> list[Any]:
        with connection.cursor() as cursor:
            cursor.execute(sql, [values[at] for at in places])
            rows = [list(row) for row in cursor.fetchall()]
        for row in rows:
            for at, convert, column in conversions:
                row[at] = convert(row[at], column, connection)
        return [model.from_db(connection.alias, names, row) for row in rows]

    return read
