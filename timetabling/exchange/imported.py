"""What an import did, whatever the kind of file."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

from timetabling.models import Term, Timetable
from timetabling.storage.tables import TABLES

File = tuple[str, bytes]  # a name and the contents
Count = tuple[str, int, int, int]  # a table, and its rows created, updated and removed
OnProgress = Callable[[int, int], None]  # rows or steps done, and their number


def unwatched(_done: int, _total: int) -> None:
    pass


def count_rows(
    created: dict[str, int], updated: dict[str, int], removed: dict[str, int]
) -> list[Count]:
    """The tables that change, in the order of their dependence."""
    order = dict.fromkeys(
        ["term", "terms", *(table.attribute for table in TABLES), *created, *updated]
    )
    rows = ((t, created.get(t, 0), updated.get(t, 0), removed.get(t, 0)) for t in order)
    return [row for row in rows if any(row[1:])]


@dataclass(frozen=True)
class Remark:
    """Something that the files hold `count` times, first at this file and line."""

    message: str
    file: str
    line: int | None
    count: int = 1

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return f"{place}: {self.message}" + (f" ({self.count:,} times)" if self.count > 1 else "")


@dataclass(frozen=True)
class Imported:
    """Counts are by table. `missing` are references to data that neither files nor term hold."""

    term: Term
    created: dict[str, int]
    timetables: list[Timetable] = field(default_factory=list)
    updated: dict[str, int] = field(default_factory=dict)
    removed: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    missing: list[Remark] = field(default_factory=list)
    unused: list[Remark] = field(default_factory=list)
    cells: list[tuple[str, str, str]] = field(default_factory=list)  # which, before and after
    changes_visibility: bool = False

    def rows(self) -> list[Count]:
        return count_rows(self.created, self.updated, self.removed)

    def summary(self) -> dict[str, Any]:
        """The counts, versions and remarks, for JSON."""
        return {
            "created": self.created,
            "updated": self.updated,
            "removed": self.removed,
            "timetables": [version.pk for version in self.timetables],
            "notes": self.notes,
            "missing": [asdict(remark) for remark in self.missing],
            "unused": [asdict(remark) for remark in self.unused],
        }
