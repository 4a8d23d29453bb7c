"""Reading one row in a hurry: the ORM takes longer to write such a query than to run it."""

from functools import cache
from typing import TypeVar

from django.db import connection
from django.db.models import Model

Row = TypeVar("Row", bound=Model)


def row_of(model: type[Row], **columns: int | str) -> Row | None:
    """For a model with one table. The keywords are its columns."""
    rows = model._default_manager.raw(_sql(model._meta.db_table, *columns), [*columns.values()])
    return next(iter(rows), None)


@cache
def _sql(table: str, *columns: str) -> str:
    quote = connection.ops.quote_name
    tests = " AND ".join(f"{quote(column)} = %s" for column in columns)
    return f"SELECT * FROM {quote(table)} WHERE {tests} LIMIT 1"
