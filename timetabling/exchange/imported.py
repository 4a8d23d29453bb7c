"""What an import did, whatever the kind of file."""

from dataclasses import asdict, dataclass, field
from typing import Any

from timetabling.models import Term, Timetable

File = tuple[str, bytes]  # a name and the contents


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

    def summary(self) -> dict[str, Any]:
        """All but the term, for JSON."""
        return {
            "created": self.created,
            "updated": self.updated,
            "removed": self.removed,
            "timetables": [version.pk for version in self.timetables],
            "notes": self.notes,
            "missing": [asdict(remark) for remark in self.missing],
            "unused": [asdict(remark) for remark in self.unused],
        }
