"""Loading curricula, double majors, students and last year's enrollments from rows of text."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import TypeVar

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver import InputError, enrollment
from solver.tables import read_rows, whole_number
from timetabling.domain.curricula.catalogue import offering_ids
from timetabling.domain.curricula.combinations import find_combination, set_combination
from timetabling.domain.curricula.drafts import Column, Draft, Row, read_draft
from timetabling.domain.curricula.edits import bear_on_versions
from timetabling.domain.curricula.storing import lock_curricula, save_curriculum
from timetabling.domain.encodings import encoding_notes
from timetabling.domain.history import record
from timetabling.domain.sheets.layout import BATCH
from timetabling.models import Classification, Demand, PastEnrollment, Student, Term
from timetabling.models.base import CODE_LENGTH
from timetabling.models.curricula import MOST_STUDENTS

Found = TypeVar("Found")
Cells = dict[str, str]
YEAR = ("curriculum", "classification")
SECOND_YEAR = ("second_curriculum", "second_classification")
LABELS = {
    "curricula": gettext_lazy("Curricula"),
    "combinations": gettext_lazy("Double majors"),
    "history": gettext_lazy("Last year's enrollments"),
    "students": gettext_lazy("Students"),
}


@dataclass
class Loaded:
    """Counts of curricula, double majors, students, or classifications given a last year."""

    added: int = 0
    replaced: int = 0
    notes: list[str] = field(default_factory=list)


def load_rows(
    term: Term, kind: str, data: bytes, file: str = "", *, by: str = "", preview: bool = False
) -> Loaded:
    """Apply all the rows or none. `kind` is a key of LOADERS; a preview changes nothing."""
    try:
        if len(data) > settings.MAX_UPLOAD_BYTES:
            raise InputError(_("The table is too large"), _("Load it in several parts."))
        with transaction.atomic():
            term = lock_curricula(term)
            rescores = kind == "students" or bear_on_versions(term.curricula.all())
            loaded = LOADERS[kind](term, data, by)
            author = User.objects.filter(username=by).first()
            record(term, author, "imported", label=str(LABELS[kind]), rescores=rescores)
            transaction.set_rollback(preview)
    except InputError as error:
        error.file = file
        raise
    loaded.notes += encoding_notes(data)
    return loaded


def _each_row(
    data: bytes, required: tuple[str, ...], optional: tuple[str, ...], take: Callable[[Cells], None]
) -> None:
    line = None
    for line, cells in read_rows(data, required, optional):
        try:
            for name, text in cells.items():
                if name in required and not text:
                    cause = _("The %s cell is empty") % name
                    raise InputError(cause, _("Fill it in, or delete the row."))
                if len(text) > CODE_LENGTH or "\0" in text:
                    remedy = _("Use up to %d ordinary characters.") % CODE_LENGTH
                    raise InputError(_("The %s cell cannot be stored") % name, remedy)
            take(cells)
        except InputError as error:
            error.line = line
            raise
    if line is None:
        raise InputError(_("The table has no rows"), _("Add some below the header."))


def _look_up(known: dict[str, Found], code: str, cause: str) -> Found:
    if code not in known:
        close = get_close_matches(code, known, 1)
        remedy = _("Did you mean %s?") % close[0] if close else _("Correct it, or add it first.")
        raise InputError(cause % code, remedy)
    return known[code]


def _padded(code: str, known: Collection[str], taken: Collection[str] = ()) -> str:
    """Spreadsheets turn 01 into 1."""
    fitting = [one for one in known if one.lstrip("0") == code and one not in taken]
    return fitting[0] if code not in known and len(fitting) == 1 else code


def _year_finder(term: Term) -> Callable[..., Classification]:
    years = {
        curriculum.code: {year.code: year for year in curriculum.classifications.all()}
        for curriculum in term.curricula.prefetch_related("classifications")
    }

    def find(cells: Cells, columns: tuple[str, str] = YEAR) -> Classification:
        own = _look_up(years, cells[columns[0]], _("There is no curriculum %s"))
        code = _padded(cells[columns[1]], own)
        return _look_up(own, code, _("That curriculum has no classification %s"))

    return find


def _curricula(term: Term, data: bytes, by: str) -> Loaded:
    years = defaultdict(list)
    for year in enrollment.read_curricula(data):
        years[year.curriculum].append(year)
    _each_row(data, (*YEAR, "course", "demand"), ("together", "one_of"), lambda _cells: None)
    stored, loaded = {row.code: row for row in term.curricula.all()}, Loaded()
    for code, own in years.items():
        draft = read_draft(stored[code]) if code in stored else Draft(term=term, code=code)
        _merge(draft, own)
        save_curriculum(draft, by)
    loaded.replaced = len(years.keys() & stored.keys())
    loaded.added = len(years) - loaded.replaced
    listed = {row.course for own in years.values() for year in own for row in year.courses}
    if missing := sorted(listed - offering_ids(term).keys()):
        note = _("Courses that are not offered this term (%(count)d): %(some)s")
        some = ", ".join(missing[:10]) + ("…" if missing[10:] else "")
        loaded.notes.append(note % {"count": len(missing), "some": some})
    return loaded


def _merge(draft: Draft, years: list[enrollment.Classification]) -> None:
    """Replace these columns, and the groups of the courses in them."""
    codes = [column.code for column in draft.classifications]
    years = [
        replace(year, name=_padded(year.name, codes, {y.name for y in years})) for year in years
    ]
    for year in years:
        if year.name not in codes:
            codes.append(year.name)
            draft.classifications.append(Column(code=year.name))
    rows = {row.code: row for row in draft.courses}
    used = {row.code for row in draft.courses if any(row.demands)}
    named = {year.name for year in years}
    listed = {wanted.course for year in years for wanted in year.courses}
    for row in rows.values():
        kept = dict(zip(codes, row.demands, strict=False))
        row.demands = ["" if code in named else kept[code] for code in codes]
        if row.code in listed:
            row.together, row.one_of = [], []
    for year in years:
        at = codes.index(year.name)
        draft.classifications[at].requested = year.students
        for wanted in year.courses:
            row = rows.setdefault(wanted.course, Row(code=wanted.course, demands=[""] * len(codes)))
            percent = f"{float(wanted.percent or 0):.10f}%"
            row.demands[at] = percent if wanted.heads is None else str(wanted.heads)
            row.together += wanted.together
            row.one_of += wanted.one_of
    draft.courses = [row for row in rows.values() if any(row.demands) or row.code not in used]


def _combinations(term: Term, data: bytes, _by: str) -> Loaded:
    find, loaded = _year_finder(term), Loaded()
    seen: set[frozenset[int]] = set()

    def take(cells: Cells) -> None:
        cells["second_classification"] = cells["second_classification"] or cells["classification"]
        pair, students = (find(cells), find(cells, SECOND_YEAR)), whole_number(cells["students"])
        if students is None or students > MOST_STUDENTS:
            cause = _("%r is not a number of students") % cells["students"]
            raise InputError(cause, _("Write a whole number up to %d.") % MOST_STUDENTS)
        if (key := frozenset(year.pk for year in pair)) in seen:
            raise InputError(_("This double major is listed twice"), _("Keep one row."))
        seen.add(key)
        loaded.replaced += find_combination(*pair) is not None
        set_combination(*pair, students)

    _each_row(data, (*YEAR, "second_curriculum", "students"), ("second_classification",), take)
    loaded.added = len(seen) - loaded.replaced
    return loaded


def _history(term: Term, data: bytes, by: str) -> Loaded:
    find = _year_finder(term)
    taken: dict[Classification, set[tuple[str, str]]] = defaultdict(set)

    def take(cells: Cells) -> None:
        taken[find(cells)].add((cells["student"], cells["course"]))

    _each_row(data, ("student", *YEAR, "course"), (), take)
    replaced = 0
    for year, pairs in taken.items():
        replaced += bool(year.history.all().delete()[0])
        PastEnrollment.objects.bulk_create(
            PastEnrollment(classification=year, student=student, course=course)
            for student, course in sorted(pairs)
        )
        year.last_like = len({student for student, _course in pairs})
        year.save(update_fields=["last_like"])
    changed = term.curricula.filter(pk__in={year.curriculum_id for year in taken})
    changed.update(revision=F("revision") + 1, updated_by=by)
    return Loaded(len(taken) - replaced, replaced)


def _students(term: Term, data: bytes, _by: str) -> Loaded:
    find, offerings = _year_finder(term), offering_ids(term)
    stored = {student.code: student for student in term.students.all()}
    majors: dict[str, set[int]] = defaultdict(set)
    requests: set[tuple[str, int]] = set()

    def take(cells: Cells) -> None:
        code = cells["student"]
        if code in stored and stored[code].generated:
            raise InputError(_("%s is a generated student") % code, _("Use another code."))
        own = majors[code]
        if cells["curriculum"] or cells["classification"]:
            own.add(find(cells).pk)
        if len(own) > 2:
            raise InputError(_("%s is in three classifications") % code, _("Keep one or two."))
        if course := cells["course"]:
            requests.add((code, _look_up(offerings, course, _("%s is not offered this term"))))

    _each_row(data, ("student",), (*YEAR, "course"), take)
    new = Student.objects.bulk_create(
        Student(term=term, code=code, generated=False) for code in majors if code not in stored
    )
    ids = {student.code: student.pk for student in (*stored.values(), *new)}
    link = Classification.students.through
    if any(majors.values()) or not requests:  # a list of requests alone moves nobody
        listed = [ids[code] for code in majors]
        for start in range(0, len(listed), BATCH):
            link.objects.filter(student__in=listed[start : start + BATCH]).delete()
    link.objects.bulk_create(
        link(student_id=ids[code], classification_id=year)
        for code, own in majors.items()
        for year in sorted(own)
    )
    Demand.objects.bulk_create(
        (Demand(student_id=ids[code], offering_id=course) for code, course in sorted(requests)),
        ignore_conflicts=True,
    )
    return Loaded(len(new), len(majors) - len(new))


LOADERS = {
    "curricula": _curricula,
    "combinations": _combinations,
    "history": _history,
    "students": _students,
}
