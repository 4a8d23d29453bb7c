"""Reads a term, with one query for each table."""

import hashlib
import pickle
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from solver.model import Distances, Weights
from timetabling.models import Term
from timetabling.snapshot.term import Snapshot
from timetabling.storage.bulk import consistent_reads
from timetabling.storage.tables import CURRICULA_TABLES, SETTINGS, TABLES, WEIGHT_PREFIX, Table

Filters = dict[str, dict[str, Any]]
TIMETABLED = tuple(table for table in TABLES if table.attribute != "exam_records")


def read_snapshot(term_id: int) -> Snapshot:
    return _read(term_id, TABLES, {})


def read_for_timetabling(term_id: int) -> Snapshot:
    """Without the exam records, which can far outnumber all other rows."""
    return _read(term_id, TIMETABLED, {})


def read_curricula(term_id: int) -> Snapshot:
    """Only what enrollments are generated from: of the demands, those of real students."""
    others = ("offerings", "cross_listings", "students", "demands")
    tables = (*(table for table in TABLES if table.attribute in others), *CURRICULA_TABLES)
    return _read(term_id, tables, {"demands": {"student__generated": False}})


def read_without_students(term_id: int) -> Snapshot:
    """Only what decides where classes can be placed, which is far quicker on a large term."""
    left_out = ("students", "demands", "fixed_classes", "prohibited_classes")
    of_curricula = ("classification_students", "past_enrollments")
    of_subjects = ("expected_students", "registrations", "exam_records")
    tables = (t for t in TABLES if t.attribute not in (*left_out, *of_curricula, *of_subjects))
    return _read(term_id, tables, {})


def read_if_changed(term_id: int, known: str | None) -> tuple[str, Snapshot | None]:
    """A digest of `read_for_timetabling` and, unless that is the `known` one, its rows."""
    with consistent_reads():
        digest = hashlib.sha256()
        everything = [_rows(term_id, table, {}) for table in TIMETABLED]
        with connection.cursor() as cursor:
            for rows in (Term.objects.filter(pk=term_id).values_list(), *everything):
                cursor.execute(*rows.query.sql_with_params())  # raw values are far quicker
                digest.update(pickle.dumps(cursor.fetchall()))
        now = digest.hexdigest()
        return now, None if now == known else _snapshot(term_id, TIMETABLED, {})


def _read(term_id: int, tables: Iterable[Table], filters: Filters) -> Snapshot:
    with consistent_reads():
        return _snapshot(term_id, tables, filters)


def _snapshot(term_id: int, tables: Iterable[Table], filters: Filters) -> Snapshot:
    term = Term.objects.get(pk=term_id)
    snapshot = Snapshot(
        **{name: getattr(term, name) for name in SETTINGS},
        weights=Weights(**{f.name: getattr(term, WEIGHT_PREFIX + f.name) for f in fields(Weights)}),
        distances=Distances(**{f.name: getattr(term, f.name) for f in fields(Distances)}),
    )
    for table in tables:
        rows = map(table.record._make, _rows(term_id, table, filters))
        setattr(snapshot, table.attribute, list(rows))
    return snapshot


def _rows(term_id: int, table: Table, filters: Filters) -> QuerySet[Any, Any]:
    wanted = {table.to_term: term_id} | filters.get(table.attribute, {})
    rows = table.model._default_manager.filter(**wanted).order_by("pk")
    return rows.values_list(*(column.attname for column in table.columns))
