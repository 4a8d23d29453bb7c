"""What a snapshot must keep to, for every database to store it alike."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db import models

from solver.errors import InputError
from timetabling.models import Term
from timetabling.snapshot.term import Snapshot
from timetabling.storage.tables import TABLES, Table

LARGEST = {"PositiveSmallIntegerField": 2**15 - 1, "PositiveIntegerField": 2**31 - 1}
CODE_SCOPES = ("offering_id", "configuration_id", "curriculum_id")


def check_storable(snapshot: Snapshot) -> None:
    for field in Term._meta.concrete_fields:
        if field.name in ("name", "source_name"):
            _check_values(field, [getattr(snapshot, field.name)])
    for table in TABLES:
        if rows := getattr(snapshot, table.attribute):
            for at, field in enumerate(table.columns):
                if not field.is_relation and not field.primary_key:
                    _check_values(field, [row[at] for row in rows if row[at] is not None])
            if {"code", "name"} <= set(table.record._fields):
                _check_codes(table, rows)


def _check_values(field: models.Field, values: Sequence[Any]) -> None:
    what = f"{field.model._meta.verbose_name}'s {field.verbose_name}"
    if isinstance(field, models.CharField):
        for text in values:
            if len(text) > (field.max_length or math.inf):
                remedy = f"Shorten it to {field.max_length} characters."
                raise InputError(f"The {what} {text[:40]!r}... is too long", remedy)
            if "\0" in text:
                raise InputError(f"The {what} {text[:40]!r} holds a null character", "Remove it.")
    elif isinstance(field, models.FloatField):
        if not all(map(math.isfinite, values)):
            raise InputError(f"A {what} is not a finite number", "Correct it.")
    elif largest := LARGEST.get(field.get_internal_type()):
        for value in (min(values, default=0), max(values, default=0)):
            if not 0 <= value <= largest:
                raise InputError(f"The {what} {value} is out of range", f"Use 0 to {largest}.")


def _check_codes(table: Table, rows: Sequence[Any]) -> None:
    in_term = table.to_term == "term"
    scopes = [] if in_term else [name for name in CODE_SCOPES if name in table.record._fields]
    uses = Counter((row.code, *(getattr(row, scope) for scope in scopes)) for row in rows)
    ((code, *_), count) = uses.most_common(1)[0]
    if count > 1:
        noun = table.model._meta.verbose_name
        raise InputError(f"More than one {noun} has the code {code!r}", "Give each its own.")
