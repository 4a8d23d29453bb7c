"""Searching the lists that the flow shows."""

from collections.abc import Iterator, Sequence
from typing import Any

from timetabling.domain.phased.naming import Stored
from timetabling.domain.text import has_words
from timetabling.models import PhasedJob


def matching(rows: Sequence[Stored], query: str) -> list[Stored]:
    """The rows with every word of the query somewhere in their text."""
    if not query.strip():
        return list(rows)
    return [row for row in rows if has_words(" ".join(_texts(row)), query)]


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def find_rows(job: PhasedJob, name: str, query: str = "", *, short: bool = False) -> list[Stored]:
    """One list of the job's details. `short` keeps the students who fell short."""
    rows = job.details.get(name, [])
    return matching([row for row in rows if row["short"]] if short else rows, query)
