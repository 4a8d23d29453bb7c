"""A course as a tree: each configuration's subparts, then its classes, with what they inherit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from django.db.models import Count, Model
from django.utils.translation import gettext as _

from timetabling.domain.courses.naming import class_prefix
from timetabling.models import Class, Configuration, Offering, Subpart
from timetabling.snapshot.term import grouped

Node = TypeVar("Node", Subpart, Class)
NEEDS = ("time_patterns", "date_patterns", "time_preferences", "room_preferences")


def key_of(row: Model) -> str:
    return f"{row._meta.model_name}-{row.pk}"


class Value(NamedTuple):
    """`rows` are the patterns or the department, or else `text` says it all."""

    inherited: bool
    rows: Sequence[Any] = ()
    text: str = ""

    @property
    def words(self) -> str:
        return self.text or ", ".join(map(str, self.rows))


@dataclass(frozen=True)
class Branch:
    row: Subpart | Class
    depth: int
    above: str
    name: str
    seats: int
    needs: dict[str, Value]

    @property
    def key(self) -> str:
        return key_of(self.row)

    @property
    def steps(self) -> range:
        return range(self.depth)

    @property
    def wishes(self) -> int:
        return len(self.row.time_preferences.all()) + len(self.row.room_preferences.all())


class Tree(NamedTuple):
    configuration: Configuration
    subparts: list[Branch]
    classes: list[Branch]
    warnings: list[str]

    @property
    def key(self) -> str:
        return key_of(self.configuration)


def trees_of(course: Offering) -> list[Tree]:
    """In a fixed number of queries, but for one for each configuration."""
    subparts = Subpart.objects.filter(configuration__offering=course).select_related("department")
    by_id = {part.pk: part for part in subparts.prefetch_related(*NEEDS)}
    classes = list[Class](
        Class.objects.filter(subpart__in=by_id)
        .select_related("department", "pin")
        .prefetch_related(*NEEDS, "instructors", "cohorts")
        .annotate(listed=Count("listed_times"))
        .order_by("pk")
    )
    for klass in classes:
        klass.subpart = by_id[klass.subpart_id or 0]
    trees = []
    for configuration in course.configurations.all():
        parts = [part for part in by_id.values() if part.configuration_id == configuration.pk]
        own = [klass for klass in classes if klass.subpart in parts]
        trees.append(_tree(configuration, parts, own))
    return trees


def _tree(configuration: Configuration, parts: list[Subpart], classes: list[Class]) -> Tree:
    course, prefix = configuration.offering, f"{class_prefix(configuration)} "
    groups = grouped(classes, lambda klass: klass.subpart_id)
    seats = {part.pk: sum(klass.limit for klass in groups[part.pk]) for part in parts}

    def branches(rows: Sequence[Node]) -> list[Branch]:
        names: dict[int | None, str] = {row.pk: str(row).removeprefix(prefix) for row in rows}
        return [
            Branch(
                row,
                depth,
                above=names.get(row.parent_id, ""),
                name=names[row.pk],
                seats=row.limit if isinstance(row, Class) else seats[row.pk],
                needs=needs_of(row, course),
            )
            for row, depth in _nested(rows)
        ]

    return Tree(
        configuration,
        branches(parts),
        branches(sorted(classes, key=lambda klass: klass.subpart_id or 0)),
        list(_warnings(configuration, parts, classes, seats)),
    )


def _nested(rows: Sequence[Node]) -> Iterator[tuple[Node, int]]:
    """Parents before their children. Rows on a circle of parents come last, so as to be mended."""
    ids, children = {row.pk for row in rows}, grouped(rows, lambda row: row.parent_id)
    stack = [(row, 0) for row in sorted(rows, key=lambda row: row.parent_id in ids)][::-1]
    while stack:
        row, depth = stack.pop()
        if row.pk in ids:
            ids.remove(row.pk)
            yield row, depth
            stack += ((child, depth + 1) for child in reversed(children[row.pk]))


def needs_of(row: Subpart | Class, course: Offering | None) -> dict[str, Value]:
    """What holds for the row, and whether that comes from above it."""
    line = [row, row.subpart] if isinstance(row, Class) and row.subpart else [row]

    def patterns(name: str, otherwise: str) -> Value:
        found = next(filter(None, (list(getattr(one, name).all()) for one in line)), [])
        return Value(not getattr(row, name).all(), found, "" if found else otherwise)

    def number(name: str) -> Value:
        found = next((n for one in line if (n := getattr(one, name)) is not None), 1)
        return Value(getattr(row, name) is None, text=f"{found:g}")

    departments = [one.department for one in (*line, course) if one and one.department]
    return {
        "time_patterns": patterns("time_patterns", ""),
        "date_patterns": patterns("date_patterns", _("Every week")),
        "department": Value(row.department is None, departments[:1]),
        "room_count": number("room_count"),
        "room_ratio": number("room_ratio"),
    }


def _warnings(
    configuration: Configuration, parts: list[Subpart], classes: list[Class], seats: dict[int, int]
) -> Iterator[str]:
    groups = grouped(classes, lambda klass: klass.subpart_id)
    for part in parts:
        values = {"subpart": part, "seats": seats[part.pk], "students": configuration.limit}
        if not groups[part.pk]:
            yield _("%(subpart)s has no classes yet. Add a group to it.") % values
        elif seats[part.pk] < (configuration.limit or 0):
            words = _("%(subpart)s has %(seats)d seats for %(students)d students. Add a group.")
            yield words % values
        parents = {klass.parent_id for klass in groups[part.pk]}
        for above in groups[part.parent_id] if parents and None not in parents else ():
            if above.pk not in parents:
                words = _("Nobody can take %(class)s: no class of %(subpart)s is below it.")
                yield words % (values | {"class": above})
