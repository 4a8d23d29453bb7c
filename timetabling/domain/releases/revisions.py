"""Telling whether a release would still be the one that was previewed."""

from hashlib import blake2b
from typing import Any

from django.db.models import Model

from timetabling.domain.releases.editions import COPIED, Edition


def revision_of(edition: Edition, faults: int) -> str:
    """A digest of all that it would publish. An edit that alters none of it stops nobody."""
    parts = (
        faults,
        [_unordered(getattr(edition.release, name)) for name in COPIED],
        sorted(_row(row) for row in (*edition.entries, *edition.subjects)),
        sorted((row.code, row.classes, sorted(row.years)) for row in edition.schedules),
    )
    return blake2b(repr(parts).encode(), digest_size=8).hexdigest()


def _row(row: Model) -> str:
    return repr([_unordered(getattr(row, field.attname)) for field in row._meta.concrete_fields])


def _unordered(value: Any) -> Any:
    """A database may give the same rows in another order."""
    if isinstance(value, dict):
        return sorted((key, _unordered(item)) for key, item in value.items())
    return sorted(repr(_unordered(item)) for item in value) if isinstance(value, list) else value
