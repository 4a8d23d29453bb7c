"""Listing, saving, copying and deleting curricula."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from django.db import transaction
from django.db.models import Count
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.curricula.drafts import (
    DETAILS,
    Column,
    Draft,
    columns_of,
    parse_demand,
    read_draft,
)
from timetabling.domain.text import fold, has_words, natural_order
from timetabling.models import (
    Classification,
    CourseDemand,
    CourseGroup,
    Curriculum,
    CurriculumCourse,
    Department,
    Term,
)
from timetabling.models.base import CODE_LENGTH
from timetabling.models.curricula import MOST_STUDENTS

COPY_SUFFIX_LENGTH = 15


class Overtaken(Exception):
    """Someone has saved the curriculum since this draft was read. `current` is what they saved."""

    def __init__(self, current: Draft) -> None:
        super().__init__(_("Someone else has saved this curriculum since you opened it."))
        self.current = current


@dataclass
class Listed:
    curriculum: Curriculum
    classifications: list[Column]
    courses: int

    @property
    def department(self) -> str:
        return str(self.curriculum.department or "")

    @property
    def students(self) -> int:
        return sum(column.size for column in self.classifications)


def find_curricula(term: Term, query: str = "") -> list[Listed]:
    """Search codes, names, areas, majors and departments, or give a course's whole code."""
    courses = CurriculumCourse.objects.filter(curriculum__term=term).order_by()
    counts = dict(courses.values_list("curriculum").annotate(Count("id")))
    code = query.replace("\0", "").strip()
    having = set(courses.filter(code__iexact=code).values_list("curriculum", flat=True))
    columns = columns_of(term)
    found = [
        Listed(row, columns[row.pk], counts.get(row.pk, 0))
        for row in term.curricula.select_related("department")
        if row.pk in having or has_words(_description(row), query)
    ]
    return sorted(found, key=lambda item: natural_order(item.curriculum.code))


def _description(row: Curriculum) -> str:
    return " ".join([row.code, row.name, row.academic_area, *row.majors, str(row.department or "")])


@transaction.atomic
def save_curriculum(draft: Draft, by: str = "") -> Curriculum:
    """Create the curriculum, or replace it if it is still at the draft's revision."""
    term = lock_curricula(draft.term)
    curriculum = Curriculum(term=term)
    if draft.id is not None:
        curriculum = term.curricula.filter(pk=draft.id).first() or curriculum
        if curriculum.pk is None:
            raise InputError(_("This curriculum has been deleted"), _("Save it as a new one."))
        if curriculum.revision != draft.revision:
            raise Overtaken(read_draft(curriculum))
        curriculum.revision += 1
    _check(draft)
    for name in DETAILS:
        setattr(curriculum, name, getattr(draft, name))
    if draft.department != str(curriculum.department or ""):
        curriculum.department = _department(term, draft.department)
    curriculum.updated_by = by
    curriculum.save()
    curriculum.reserved_classes.set(draft.reserved_classes)
    _save_rows(curriculum, draft, _save_columns(curriculum, draft.classifications))
    return curriculum


def lock_curricula(term: Term) -> Term:
    """Make other changes to the term's curricula wait for this transaction."""
    return Term.objects.select_for_update(no_key=True).get(pk=term.pk)


def _department(term: Term, name: str) -> Department | None:
    """The one with this code or name, which is created if there is none."""
    if not name:
        return None
    known = (row for row in term.departments.all() if fold(name) in map(fold, (row.code, row.name)))
    return next(known, None) or term.departments.create(code=name[:CODE_LENGTH], name=name)


def _check(draft: Draft) -> None:
    if draft.term.curricula.filter(code=draft.code).exclude(pk=draft.id or 0).exists():
        raise InputError(
            _("Another curriculum has the code %s") % draft.code, _("Give this one its own.")
        )
    reserved = set(draft.reserved_classes)
    if draft.term.classes.filter(pk__in=reserved).count() < len(reserved):
        raise InputError(_("A reserved class is not in this term"), _("Remove it."))
    check_grid(draft)


def check_grid(draft: Draft) -> None:
    _refuse_repeats(c.code for c in draft.classifications)
    _refuse_repeats(str(c.id) for c in draft.classifications if c.id)
    _refuse_repeats(row.code for row in draft.courses)
    for column in draft.classifications:
        if column.size > MOST_STUDENTS:
            cause = _("Classification %s has too many students") % column.code
            raise InputError(cause, _("Plan for at most %d, or split it.") % MOST_STUDENTS)
    for row in draft.courses:
        if len(row.demands) != len(draft.classifications):
            cause = _("%s has the wrong number of demands") % row.code
            raise InputError(cause, _('Give one for each classification, and "" for none.'))
        if any("|" in name for name in (*row.one_of, *row.together)):
            raise InputError(_("A group of %s has | in its name") % row.code, _("Rename it."))
        for text in filter(None, row.demands):
            try:
                parse_demand(text)
            except InputError as error:
                raise InputError(f"{row.code}: {error.cause}", error.remedy) from None


def _refuse_repeats(codes: Iterable[str]) -> None:
    for code, uses in Counter(codes).items():
        if uses > 1:
            raise InputError(_("%s is listed twice") % code, _("Remove or rename one of them."))


def _save_columns(curriculum: Curriculum, columns: list[Column]) -> list[Classification]:
    """A classification keeps its students, history and double majors by its id, or else code."""
    own = {row.pk: row.code for row in curriculum.classifications.all()}
    claimed = {column.id for column in columns}
    by_code = {code: pk for pk, code in own.items() if pk not in claimed}
    rows = [column.as_row() for column in columns]
    for position, row in enumerate(rows):
        row.pk = row.pk if row.pk in own else by_code.get(row.code)
        row.curriculum, row.position = curriculum, position
        edited = ["code", "name", "position", "last_like", "projection", "requested"]
        row.save(update_fields=edited if row.pk else None)
    curriculum.classifications.exclude(pk__in=[row.pk for row in rows]).delete()
    return rows


def _save_rows(curriculum: Curriculum, draft: Draft, columns: list[Classification]) -> None:
    curriculum.courses.all().delete()
    curriculum.groups.all().delete()
    courses = CurriculumCourse.objects.bulk_create(
        CurriculumCourse(curriculum=curriculum, position=at, code=row.code, role=row.role)
        for at, row in enumerate(draft.courses)
    )
    groups: dict[tuple[str, str], CourseGroup] = {}
    links, cells = [], []
    for course, row in zip(courses, draft.courses, strict=True):
        for kind in CourseGroup.Kind.values:
            for name in dict.fromkeys(getattr(row, kind)):
                new = CourseGroup(curriculum=curriculum, kind=kind, name=name)
                links.append((course, groups.setdefault((kind, name), new)))
        for column, text in zip(columns, row.demands, strict=True):
            if text:
                percent, heads = parse_demand(text)
                cell = CourseDemand(course=course, classification=column, heads=heads)
                cell.percent = None if percent is None else float(percent)
                cells.append(cell)
    CourseGroup.objects.bulk_create(groups.values())
    CourseDemand.objects.bulk_create(cells)
    link = CurriculumCourse.groups.through
    link.objects.bulk_create(link(curriculumcourse=c, coursegroup=g) for c, g in links)


@transaction.atomic
def duplicate_curriculum(curriculum: Curriculum, by: str = "") -> Curriculum:
    """Copy the grid and the details. Students, history and reservations stay with the original."""
    taken = set(lock_curricula(curriculum.term).curricula.values_list("code", flat=True))
    stem = curriculum.code[: CODE_LENGTH - COPY_SUFFIX_LENGTH]
    codes = (f"{stem} copy {n}" if n > 1 else f"{stem} copy" for n in count(1))
    code = next(code for code in codes if code not in taken)
    name = curriculum.name and f"{curriculum.name[:CODE_LENGTH]}{code.removeprefix(stem)}"
    draft = replace(read_draft(curriculum), id=None, code=code, name=name, reserved_classes=[])
    return save_curriculum(draft, by)


@transaction.atomic
def delete_curriculum(curriculum: Curriculum) -> None:
    """Its double majors go too. Real students stay, and generated ones go at the next refresh."""
    lock_curricula(curriculum.term)
    curriculum.delete()
