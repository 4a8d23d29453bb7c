"""Which departments a row belongs to. A row that several share is a planner's only if all are."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Model, Q

from timetabling import models as m

# A row belongs to whatever these of its foreign keys point to.
PARENTS: dict[type[Model], tuple[str, ...]] = {
    **dict.fromkeys((m.Offering, m.Instructor, m.Curriculum, m.StudySubject), ("department",)),
    **dict.fromkeys((m.CrossListing, m.Configuration, m.SubjectCourse), ("offering",)),
    **dict.fromkeys((m.ListedTime, m.ListedRoom, m.Pin), ("klass",)),
    **dict.fromkeys((m.Classification, m.CourseGroup, m.CurriculumCourse), ("curriculum",)),
    **dict.fromkeys((m.CourseDemand, m.PastEnrollment), ("classification",)),
    m.TimePreference: ("subpart", "instructor", "klass", "cohort"),
    m.RoomPreference: ("subpart", "instructor", "klass"),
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
    """What some departments own, in every term. It reads each table once."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = list(codes)
        self._ids: dict[type[Model], set[int]] = {}

    def owned(self, model: type[Model], via: str = "") -> Q:
        """A filter for this table, or for one that reaches it by the lookups `via`.

        It joins, because SQLite cannot parse subqueries that are nested this deep.
        """
        if model is m.Department:
            return Q(**{f"{via}code__in": self._codes})
        if model in LISTS:
            return Q(**{f"{via}id__in": self._stored(model)})
        if model in ABOVE:
            inherited = Q(**{f"{via}department": None}) & self._all_owned(model, via, ABOVE[model])
            return self._all_owned(model, via, "department") | inherited
        return self._all_owned(model, via, *PARENTS[model])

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
            self._ids[model] = self._read(model)
        return self._ids[model]

    def _read(self, model: type[Model]) -> set[int]:
        if model not in LISTS:
            rows = model._default_manager.filter(self.owned(model))
            return set(rows.order_by().values_list("pk", flat=True))
        table, owner, keys = LISTS[model]
        links = table.objects.order_by().values_list(owner, flat=True)
        ours = Counter(links.filter(self._all_owned(table, "", *keys)))
        listed = Counter(links.filter(**{f"{owner}__in": list(ours)}))
        return {pk for pk in ours if ours[pk] == listed[pk]}

    def _all_owned(self, model: type[Model], via: str, *keys: str) -> Q:
        """Each of these keys is empty or ours, and not all are empty."""
        each, some = Q(), Q()
        for key in keys:
            ours = self.owned(_target(model, key), f"{via}{key}__")
            if len(keys) == 1:
                return ours
            each &= Q(**{via + key: None}) | ours
            some |= Q(**{f"{via}{key}__isnull": False})
        return each & some
