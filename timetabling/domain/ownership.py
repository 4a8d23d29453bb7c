"""Which departments a row belongs to. A row that several share is a planner's only if all are."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Model, Q, QuerySet

from timetabling import models as m

# A row belongs to whatever these of its foreign keys point to.
PARENTS: dict[type[Model], tuple[str, ...]] = {
    **dict.fromkeys((m.Offering, m.Instructor, m.Curriculum), ("department",)),
    **dict.fromkeys((m.CrossListing, m.Configuration), ("offering",)),
    **dict.fromkeys((m.ListedTime, m.ListedRoom, m.Pin), ("klass",)),
    **dict.fromkeys((m.TimePreference, m.RoomPreference), ("subpart", "instructor", "klass")),
    **dict.fromkeys((m.Classification, m.CourseGroup, m.CurriculumCourse), ("curriculum",)),
    **dict.fromkeys((m.CourseDemand, m.PastEnrollment), ("classification",)),
    m.Absence: ("instructor",),
    m.RoomClosure: ("room",),
    m.TravelTime: ("origin", "destination"),
    m.Combination: ("first", "second"),
    m.RuleMember: ("rule", "klass", "subpart", "instructor", "cohort"),
}
# A row that names no department of its own takes that of the row above it.
ABOVE: dict[type[Model], str] = {m.Subpart: "configuration", m.Class: "subpart"}
# A row belongs to what it lists: the table of links, its key to the row, and its keys to the items.
LISTS: dict[type[Model], tuple[Any, str, tuple[str, ...]]] = {
    m.Room: (m.Room.departments.through, "room", ("department",)),
    m.Cohort: (m.Cohort.classes.through, "cohort", ("class",)),
    m.DistributionRule: (m.RuleMember, "rule", ("klass", "subpart", "instructor", "cohort")),
}
DEPARTMENTAL = frozenset({*PARENTS, *ABOVE, *LISTS})


def _target(model: type[Model], key: str) -> Any:
    return model._meta.get_field(key).related_model


def owners_of(row: Model) -> Iterator[m.Department]:
    """The row's departments, for naming them in a refusal. It makes queries for each row."""
    model = row._meta.model
    if isinstance(row, m.Department):
        yield row
        return
    sources, keys = [row], PARENTS.get(model, ())
    if model in ABOVE:
        inherits = row._state.adding or not row.serializable_value("department")
        keys = ("department", ABOVE[model]) if inherits else ("department",)
    elif model in LISTS:
        table, owner, keys = LISTS[model]
        sources = list(table.objects.filter(**{owner: row.pk}).select_related(*keys))
    for source in sources:
        for key in keys:
            if parent := getattr(source, key, None):
                yield from owners_of(parent)


class Estate:
    """What some departments own, in every term. It asks the database once for each table."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = list(codes)
        self._ids: dict[type[Model], set[int]] = {}

    def rows(self, model: type[Model]) -> QuerySet[Any]:
        rows = model._default_manager.order_by()
        if model is m.Department:
            return rows.filter(code__in=self._codes)
        if model in ABOVE:
            inherited = Q(department=None) & self._points_here(model, ABOVE[model])
            return rows.filter(self._points_here(model, "department") | inherited)
        if model in LISTS:
            table, owner, keys = LISTS[model]
            ours = self._all_point_here(table, keys)
            rows = rows.filter(pk__in=table.objects.filter(ours).values(owner))
            return rows.exclude(pk__in=table.objects.exclude(ours).values(owner))
        return rows.filter(self._all_point_here(model, PARENTS[model]))

    def holds(self, row: Model) -> bool:
        """Judge the row as it is in memory, and what it lists as it is stored."""
        model = row._meta.model
        if isinstance(row, m.Department):
            return row.code in self._codes
        if model in LISTS:
            return row.pk in self._stored(model)
        keys = ("department", ABOVE[model]) if model in ABOVE else PARENTS[model]
        verdicts = [v for key in keys if (v := self._holds_parent(row, key)) is not None]
        if model in ABOVE and not row._state.adding:  # adding to a course needs the course too
            del verdicts[1:]
        return bool(verdicts) and all(verdicts)

    def _holds_parent(self, row: Model, key: str) -> bool | None:
        """None if the key is empty."""
        if parent := row._state.fields_cache.get(key):
            return self.holds(parent)
        pk = getattr(row, f"{key}_id")
        return None if pk is None else pk in self._stored(_target(row._meta.model, key))

    def _stored(self, model: type[Model]) -> set[int]:
        if model not in self._ids:
            self._ids[model] = set(self.rows(model).values_list("pk", flat=True))
        return self._ids[model]

    def _points_here(self, model: type[Model], key: str) -> Q:
        return Q(**{f"{key}__in": self.rows(_target(model, key))})

    def _all_point_here(self, model: type[Model], keys: tuple[str, ...]) -> Q:
        each, some = Q(), Q()
        for key in keys:
            each &= Q(**{key: None}) | self._points_here(model, key)
            some |= Q(**{f"{key}__isnull": False})
        return each & some
