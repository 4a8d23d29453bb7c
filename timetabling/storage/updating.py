"""Stores the difference between two snapshots of a term."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db import transaction

from timetabling.models import Term
from timetabling.snapshot.term import Snapshot
from timetabling.storage.limits import check_storable
from timetabling.storage.tables import TABLES, Table
from timetabling.storage.writing import NewIds, store_rows, term_fields

BATCH = 500


@transaction.atomic
def update_term(term: Term, before: Snapshot, after: Snapshot) -> None:
    """Rows keep their ids, and a new row has any id that `before` does not use.

    Stored rows that are in neither snapshot stay, unless what they belong to is deleted.
    """
    check_storable(after)
    Term.objects.filter(pk=term.pk).update(**term_fields(after))
    ids: NewIds = {}
    leaving = []
    for table in TABLES:
        old, new = getattr(before, table.attribute), getattr(after, table.attribute)
        if "id" in table.record._fields:
            leaving.append((table, _update_identified(table, old, new, term, ids)))
        elif old != new:
            _update_plain(table, old, new, term, ids)
    # Last, so that a row which has moved away is not deleted with its former owner.
    for table, pks in reversed(leaving):
        _delete(table, pks)
    term.refresh_from_db()


def _update_identified(
    table: Table, old: Sequence[Any], new: Sequence[Any], term: Term, ids: NewIds
) -> list[int]:
    """Add and change rows, and return the ids of those to delete."""
    stored = {row.id: row for row in old}
    ids[table.model] = {pk: pk for pk in stored}
    if added := [row for row in new if row.id not in stored]:
        store_rows(table, added, term, ids)
    columns = table.columns
    for row in new:
        if (was := stored.pop(row.id, row)) != row:
            changes = {
                field.attname: ids[field.related_model][value]  # type: ignore[index]
                if field.is_relation and value is not None
                else value
                for field, value, former in zip(columns, row, was, strict=True)
                if value != former
            }
            table.model._default_manager.filter(pk=row.id).update(**changes)
    return list(stored)


def _update_plain(
    table: Table, old: Sequence[Any], new: Sequence[Any], term: Term, ids: NewIds
) -> None:
    """Rows that nothing refers to are told apart by their values alone."""
    unmatched, added = Counter(old), []
    for row in new:
        if unmatched[row]:
            unmatched[row] -= 1
        else:
            added.append(row)
    if unmatched.total():
        rows = table.model._default_manager.filter(**{table.to_term: term.pk})
        pks = []
        for values in rows.values_list("pk", *(column.attname for column in table.columns)):
            if unmatched[values[1:]]:
                unmatched[values[1:]] -= 1
                pks.append(values[0])
        _delete(table, pks)
    if added:
        store_rows(table, added, term, ids)


def _delete(table: Table, pks: Sequence[int]) -> None:
    for at in range(0, len(pks), BATCH):
        table.model._default_manager.filter(pk__in=pks[at : at + BATCH]).delete()
