"""An import as an entry in the term's history."""

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import PurePath

from django.utils import timezone
from django.utils.translation import gettext as _

from timetabling.domain import audit, history
from timetabling.exchange.imported import File, Imported
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.exchange.unitime.changes import LABELS

MOST_CELLS = 100


def label_of(table: str) -> str:
    return str(LABELS.get(table) or next(s.title for s in ALL_SHEETS if s.table == table))


def record_import(imported: Imported, files: Sequence[File], by: history.Author) -> None:
    """The counts by table, and the first changed cells. What changes nothing is not recorded."""
    changes = [*_counts(imported), *islice(imported.cells, MOST_CELLS)]
    if changes:
        names = ", ".join(PurePath(name).name for name, _data in files)
        label = "".join(filter(str.isprintable, names))
        history.record(imported.term, by, "imported", label=label, changes=changes)
    if imported.changes_visibility:
        audit.record_visibility(by, imported.term)
    for version in imported.timetables:  # the import is no edit made since its own versions
        version.created_at = timezone.now()
        version.save(update_fields=["created_at"])


def _counts(imported: Imported) -> Iterable[history.Change]:
    phrases = (_("%s added"), _("%s changed"), _("%s removed"))
    for table, *counts in imported.rows():
        words = (phrase % f"{n:,}" for phrase, n in zip(phrases, counts, strict=True) if n)
        yield label_of(table), "", ", ".join(words)
