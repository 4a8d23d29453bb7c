"""Reads a term, with one query for each table."""

from dataclasses import fields

from solver.model import Distances, Weights
from timetabling.models import Term
from timetabling.snapshot.term import Snapshot
from timetabling.storage.bulk import consistent_reads
from timetabling.storage.tables import SETTINGS, TABLES, WEIGHT_PREFIX


def read_snapshot(term_id: int) -> Snapshot:
    with consistent_reads():
        term = Term.objects.get(pk=term_id)
        snapshot = Snapshot(
            **{name: getattr(term, name) for name in SETTINGS},
            weights=Weights(
                **{f.name: getattr(term, WEIGHT_PREFIX + f.name) for f in fields(Weights)}
            ),
            distances=Distances(**{f.name: getattr(term, f.name) for f in fields(Distances)}),
        )
        for table in TABLES:
            rows = table.model._default_manager.filter(**{table.to_term: term_id}).order_by("pk")
            values = rows.values_list(*(column.attname for column in table.columns))
            setattr(snapshot, table.attribute, list(map(table.record._make, values)))
    return snapshot
