"""Values that SQLite stores and PostgreSQL refuses."""

import json
import re
from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Field

from timetabling.backup.file import Rows
from timetabling.backup.values import kind_of

UNSTORABLE = re.compile("[\0\ud800-\udfff]")
ESCAPED = re.compile(r"\\u(0000|[dD][89a-fA-F])")  # perhaps one of those, in JSON
MARK = "\N{REPLACEMENT CHARACTER}"
MOST_LISTED = 20

Mended = tuple[Any, str] | None  # the nearest value that fits, and what was wrong


def _text(value: str, field: Any) -> Mended:
    if field.max_length and kind_of(field) != "TextField" and len(value) > field.max_length:
        fault = f"has {len(value):,} characters, and {field.max_length} fit"
        return UNSTORABLE.sub(MARK, value[: field.max_length]), fault
    return (value.replace("\0", MARK), "holds a null character") if "\0" in value else None


def _cleaned(value: Any) -> Any:
    if isinstance(value, dict):
        return {_cleaned(key): _cleaned(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_cleaned(item) for item in value]
    return UNSTORABLE.sub(MARK, value) if isinstance(value, str) else value


def _json(text: str, _field: Field) -> Mended:
    if ESCAPED.search(text) and (clean := _cleaned(value := json.loads(text))) != value:
        return json.dumps(clean), "holds a null character or half of a character"
    return None


CHECKS = {"CharField": _text, "TextField": _text, "JSONField": _json}


class Fitter:
    """Mends rows in place, and keeps the first few faults in words."""

    def __init__(self) -> None:
        self.count = 0
        self._listed: list[str] = []

    @property
    def lines(self) -> list[str]:
        more = self.count - len(self._listed)
        return self._listed + [f"and {more:,} more"] * bool(more)

    def fit(self, rows: Rows, fields: Sequence[Field]) -> None:
        if connection.vendor != "postgresql":
            return
        for at, field in enumerate(fields):
            if check := CHECKS.get(kind_of(field)):
                for row in rows:
                    if row[at] is not None and (mended := check(row[at], field)):
                        self._mend(row, fields, at, *mended)
            elif kind_of(field) == "integer" and not field.is_relation:
                least, most = connection.ops.integer_field_range(field.get_internal_type())
                for row in rows:
                    if row[at] is not None and not least <= row[at] <= most:
                        fault = f"is {row[at]:,}, and {least:,} to {most:,} fit"
                        self._mend(row, fields, at, min(max(row[at], least), most), fault)

    def _mend(self, row: list, fields: Sequence[Field], at: int, value: Any, fault: str) -> None:
        self.count += 1
        if self.count <= MOST_LISTED:
            named = {str(field.column): cell for field, cell in zip(fields, row, strict=True)}
            meta = fields[at].model._meta
            label = named.get("code") or named.get("name") or named.get("username")
            which = f"row {named[str(meta.pk.column)]}" + (f" ({label[:40]!r})" if label else "")
            self._listed.append(f"{meta.db_table}, {which}: {fields[at].column} {fault}")
        row[at] = value
