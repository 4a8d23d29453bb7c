"""Stores a snapshot as a new term."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import cache
from typing import Any

from django.db import IntegrityError, connection, transaction
from django.db.models import Field, Model

from solver.errors import InputError
from timetabling.models import Term
from timetabling.snapshot.intakes import plan_of
from timetabling.snapshot.term import Snapshot
from timetabling.storage.bulk import insert_rows
from timetabling.storage.limits import check_storable
from timetabling.storage.reading import read_curricula
from timetabling.storage.students import mark_generated
from timetabling.storage.tables import SETTINGS, TABLES, WEIGHT_PREFIX, Table

BATCH = 2000
NewIds = dict[type[Model], dict[int, int]]


def name_taken(name: str) -> InputError:
    return InputError(
        f"A term named {name!r} already exists", "Choose another name, or delete that term first."
    )


@transaction.atomic
def store_snapshot(snapshot: Snapshot) -> Term:
    """Rows get new ids, in their order."""
    check_storable(snapshot)
    try:
        term = Term.objects.create(**term_fields(snapshot))
    except IntegrityError as error:
        if snapshot.ends_on < snapshot.starts_on:
            raise
        raise name_taken(snapshot.name) from error
    new_ids: NewIds = {}
    for table in TABLES:
        if rows := getattr(snapshot, table.attribute):
            store_rows(table, rows, term, new_ids)
    if snapshot.curricula:
        _renew_fingerprints(snapshot, term)
    return term


def term_fields(snapshot: Snapshot) -> dict[str, Any]:
    return {
        **{name: getattr(snapshot, name) for name in SETTINGS},
        **{WEIGHT_PREFIX + name: value for name, value in asdict(snapshot.weights).items()},
        **asdict(snapshot.distances),
    }


def _renew_fingerprints(snapshot: Snapshot, term: Term) -> None:
    """They hold the offerings' ids, so that a course deleted and added again is noticed."""
    before, after = plan_of(snapshot), plan_of(read_curricula(term.pk))
    for old, new in zip(before.intakes, after.intakes, strict=True):
        if not old.stale:
            mark_generated(new, old.row.distance)


def store_rows(table: Table, rows: Sequence[Any], term: Term, new_ids: NewIds) -> None:
    """Insert rows, and add their ids to `new_ids`, through which references are translated."""
    columns: dict[str, Iterable[Any]] = {
        field.attname: _translated(field, [row[at] for row in rows], new_ids)
        for at, field in enumerate(table.columns)
        if not field.primary_key and field.related_model is not table.model
    }
    if table.to_term == "term":
        columns["term_id"] = [term.pk] * len(rows)
    if "id" in table.record._fields:
        _create(table.model, rows, columns, new_ids)
        return
    for field in table.columns:
        if not field.is_relation:
            prepare = cache(lambda value, f=field: f.get_db_prep_save(value, connection))
            columns[field.attname] = map(prepare, columns[field.attname])
    insert_rows(table.model, list(columns), zip(*columns.values(), strict=True))


def _translated(field: Field, values: list[Any], new_ids: NewIds) -> list[Any]:
    if not isinstance(field.related_model, type):
        return values
    ids = new_ids.get(field.related_model, {})
    return [None if value is None else ids[value] for value in values]


def _create(
    model: type[Model], rows: Sequence[Any], columns: dict[str, Iterable[Any]], new_ids: NewIds
) -> None:
    """Create rows that others refer to, which needs their ids back."""
    objects: list[Any] = [
        model(**dict(zip(columns, values, strict=True)))
        for values in zip(*columns.values(), strict=True)
    ]
    model._default_manager.bulk_create(objects, batch_size=BATCH)
    ids = new_ids.setdefault(model, {})
    ids.update((row.id, new.pk) for row, new in zip(rows, objects, strict=True))
    children = []
    for row, new in zip(rows, objects, strict=True):
        if getattr(row, "parent_id", None) is not None:
            new.parent_id = ids[row.parent_id]
            children.append(new)
    if children:
        model._default_manager.bulk_update(children, ["parent"], batch_size=200)
