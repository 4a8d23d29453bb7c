"""The ways to take a course: one configuration, and one class of each of its subparts."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from timetabling.domain.students.handbook import Handbook
from timetabling.models import Subject

MOST_WAYS = 2000
Way = tuple[int, ...]


class Part(NamedTuple):
    """A subpart: each of its classes, with that one's parent."""

    name: str
    parents: dict[int, int | None]

    def open_after(self, chosen: Collection[int]) -> list[int]:
        return [ref for ref, above in self.parents.items() if above is None or above in chosen]


class Configuration(NamedTuple):
    name: str
    parts: list[Part]  # parents before their children
    parents: dict[int, int | None]

    def lineage(self, ref: int | None) -> Iterator[int]:
        """The class and its ancestors."""
        while ref is not None:
            yield ref
            ref = self.parents[ref]

    def ways(self, wanted: Collection[int] = ()) -> list[Way]:
        """Those that keep the wanted classes. Where two disagree, the parent is kept."""
        asked = self.parents.keys() & wanted
        implied = {above for ref in asked for above in self.lineage(ref)}
        return list(islice(_extend((), self.parts, (asked, implied)), MOST_WAYS))


def _extend(way: Way, parts: Sequence[Part], wishes: Sequence[set[int]]) -> Iterator[Way]:
    if not parts:
        yield way
        return
    possible = parts[0].open_after(way)
    for refs in (*([ref for ref in possible if ref in wish] for wish in wishes), possible):
        found = False
        for ref in refs:
            for longer in _extend((*way, ref), parts[1:], wishes):
                found = True
                yield longer
        if found:
            return


def configurations_of(handbook: Handbook, ref: int) -> list[Configuration]:
    course = handbook.course(ref)
    return handbook.once(("configurations", ref), _configurations, course) if course else []


def _configurations(course: Subject) -> list[Configuration]:
    found = []
    for one in (course.details or {}).get("configurations", []):
        inside = {row["id"] for part in one["subparts"] for row in part["classes"]}
        parts = [
            Part(
                part["name"], {c["id"]: c["parent"] if c["parent"] in inside else None for c in cs}
            )
            for part in one["subparts"]
            if (cs := part["classes"])
        ]
        whole = Configuration(
            one["name"], parts, {c: p for x in parts for c, p in x.parents.items()}
        )
        depths = {ref: len(list(whole.lineage(ref))) for ref in whole.parents}
        parts.sort(key=lambda part: max(map(depths.__getitem__, part.parents)))
        found += [whole] if parts else []
    return found
