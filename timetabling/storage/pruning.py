"""Removes from a snapshot what depends on rows that it has lost, as the database would."""

from typing import Any

from django.db.models import SET_NULL, Model

from timetabling.snapshot.term import Snapshot
from timetabling.storage.tables import TABLES


def prune(term: Snapshot) -> None:
    present: dict[type[Model], set[int | None]] = {}
    for table in TABLES:
        rows: list[Any] = getattr(term, table.attribute)
        for at, field in enumerate(table.columns):
            if field.related_model in present and field.remote_field:
                known, name = present[field.related_model], table.record._fields[at]
                if field.remote_field.on_delete is SET_NULL:
                    rows = [r if r[at] in known else r._replace(**{name: None}) for r in rows]
                else:
                    rows = [row for row in rows if row[at] in known]
        setattr(term, table.attribute, rows)
        if "id" in table.record._fields:
            present[table.model] = {None, *(row.id for row in rows)}
