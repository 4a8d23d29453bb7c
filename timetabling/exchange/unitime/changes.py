"""Counting what an import did, by comparing the term before it with the term after."""

from collections import Counter, defaultdict
from typing import Any

from django.utils.translation import gettext_lazy as _

from timetabling.snapshot.term import Snapshot
from timetabling.storage.tables import SETTINGS, TABLES, Table

LABELS = {
    "terms": _("The term's dates"),
    "holidays": _("Holidays"),
    "departments": _("Departments"),
    "date_patterns": _("Date patterns"),
    "time_patterns": _("Time patterns"),
    "buildings": _("Buildings"),
    "features": _("Features"),
    "room_groups": _("Room groups"),
    "rooms": _("Rooms"),
    "closures": _("Blocks of room sharing"),
    "travel_times": _("Travel times"),
    "instructors": _("Instructors"),
    "absences": _("Absences"),
    "offerings": _("Courses"),
    "cross_listings": _("Cross-listings"),
    "configurations": _("Configurations"),
    "subparts": _("Subparts"),
    "classes": _("Classes"),
    "time_preferences": _("Time preferences"),
    "room_preferences": _("Room preferences"),
    "rules": _("Rules"),
    "curricula": _("Curricula"),
    "classifications": _("Classifications"),
    "students": _("Students"),
    "demands": _("Requests for courses"),
    "timetables": _("Versions"),
}
COUNTED = [table.attribute for table in TABLES if table.attribute in LABELS]
Counts = dict[str, int]


def count_changes(before: Snapshot, after: Snapshot) -> tuple[Counts, Counts, Counts]:
    """Created, updated and removed. A change in a table that is not counted updates its owner."""
    created, removed = dict.fromkeys(COUNTED, 0), {}
    touched: dict[Any, set[int]] = defaultdict(set)
    lasting: dict[Table, set[int]] = {}
    for table in TABLES:
        name = table.attribute
        old, new = (Counter(map(_hashable, getattr(term, name))) for term in (before, after))
        gone, come = old - new, new - old
        if name not in COUNTED:
            for at, column in enumerate(table.columns):
                if _is_counted(column.related_model):
                    touched[column.related_model].update(row[at] for row in gone + come)
                    break
        elif "id" in table.record._fields:
            was, now = {row[0] for row in old}, {row[0] for row in new}
            created[name], removed[name], lasting[table] = len(now - was), len(was - now), was & now
            touched[table.model].update(row[0] for row in come)
        else:
            created[name], removed[name] = come.total(), gone.total()
    updated = {table.attribute: len(ids & touched[table.model]) for table, ids in lasting.items()}
    updated["terms"] = int(any(getattr(before, name) != getattr(after, name) for name in SETTINGS))
    return created, _without_zeros(updated), _without_zeros(removed)


def _is_counted(model: object) -> bool:
    return any(table.model is model and table.attribute in COUNTED for table in TABLES)


def _hashable(row: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(tuple(value) if isinstance(value, list) else value for value in row)


def _without_zeros(counts: Counts) -> Counts:
    return {name: count for name, count in counts.items() if count}
