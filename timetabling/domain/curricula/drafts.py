"""A curriculum as one value: what the editor shows, checks and saves."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from django.db.models import Count
from django.utils.translation import gettext as _

from solver import InputError
from solver.tables import number, whole_number
from timetabling.models import (
    Classification,
    CourseDemand,
    CourseGroup,
    Curriculum,
    PastEnrollment,
    Term,
)
from timetabling.models.curricula import MOST_STUDENTS

Amount = tuple[Fraction | None, int | None]  # a percentage or a head count


@dataclass(kw_only=True)
class Column:
    """A classification. `current`, `combined` and the last year are shown, and never saved."""

    id: int | None = None
    code: str
    name: str = ""
    last_like: int | None = None
    projection: float | None = None
    requested: int | None = None
    current: int = 0
    combined: int = 0
    last_year_students: int = 0
    last_year: dict[str, int] = field(default_factory=dict)

    def as_row(self) -> Classification:
        names = ("id", "code", "name", "last_like", "projection", "requested")
        return Classification(**{name: getattr(self, name) for name in names})

    @property
    def projected(self) -> int | None:
        return self.as_row().projected

    @property
    def size(self) -> int:
        return max(self.as_row().planned, self.current, self.combined)


@dataclass(kw_only=True)
class Row:
    """A course. `demands` has "40%", "19" or "" for each column."""

    code: str
    demands: list[str]
    one_of: list[str] = field(default_factory=list)
    together: list[str] = field(default_factory=list)
    role: str = ""


@dataclass(kw_only=True)
class Draft:
    term: Term
    id: int | None = None
    revision: int | None = None
    updated_by: str = ""
    code: str = ""
    name: str = ""
    academic_area: str = ""
    majors: list[str] = field(default_factory=list)
    department: str = ""
    history_weight: float = 0.5
    classifications: list[Column] = field(default_factory=list)
    courses: list[Row] = field(default_factory=list)
    reserved_classes: list[int] = field(default_factory=list)


DETAILS = ("code", "name", "academic_area", "majors", "history_weight")


def parse_demand(text: str) -> Amount:
    text = text.strip()
    if text.endswith("%") and (percent := number(text[:-1])) is not None and percent <= 100:
        return percent, None
    if (heads := whole_number(text)) is not None and heads <= MOST_STUDENTS:
        return None, heads
    raise InputError(
        _("The demand %r is not understood") % text[:40],
        _("Write a percentage up to 100%, or a whole head count such as 19."),
    )


def columns_of(term: Term, curriculum: Curriculum | None = None) -> dict[int, list[Column]]:
    """The classifications with their enrollment figures, by curriculum."""
    rows = Classification.objects.filter(curriculum__term=term)
    rows = rows.filter(curriculum=curriculum) if curriculum else rows
    real = Classification.students.through.objects.filter(
        classification__in=rows, student__generated=False
    )
    current = dict(real.values_list("classification").annotate(Count("id")))
    combined: Counter[int] = Counter()
    for first, second, students in term.combinations.values_list("first", "second", "students"):
        combined.update({first: students, second: students})
    columns = defaultdict(list)
    for row in rows:
        column = Column(
            id=row.pk,
            code=row.code,
            name=row.name,
            last_like=row.last_like,
            projection=row.projection,
            requested=row.requested,
            current=current.get(row.pk, 0),
            combined=combined[row.pk],
        )
        columns[row.curriculum_id].append(column)
    return columns


def read_draft(curriculum: Curriculum) -> Draft:
    columns = columns_of(curriculum.term, curriculum)[curriculum.pk]
    history = PastEnrollment.objects.filter(classification__curriculum=curriculum)
    past = list(history.values_list("classification", "student", "course"))
    for column in columns:
        own = {(student, course) for pk, student, course in past if pk == column.id}
        column.last_year = dict(Counter(course for _student, course in sorted(own)))
        column.last_year_students = len({student for student, _course in own})
    cells = {
        (cell.course_id, cell.classification_id): str(cell)
        for cell in CourseDemand.objects.filter(course__curriculum=curriculum)
    }
    rows = [
        Row(
            code=course.code,
            role=course.role,
            demands=[cells.get((course.pk, column.id or 0), "") for column in columns],
            **{
                kind: [group.name for group in course.groups.all() if group.kind == kind]
                for kind in CourseGroup.Kind.values
            },
        )
        for course in curriculum.courses.prefetch_related("groups")
    ]
    return Draft(
        term=curriculum.term,
        id=curriculum.pk,
        revision=curriculum.revision,
        updated_by=curriculum.updated_by,
        **{name: getattr(curriculum, name) for name in DETAILS},
        department=str(curriculum.department or ""),
        classifications=columns,
        courses=rows,
        reserved_classes=list(curriculum.reserved_classes.values_list("id", flat=True)),
    )
