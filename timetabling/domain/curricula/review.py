"""What a planner should know of a curriculum while typing it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction

from django.db.models import Sum
from django.utils.translation import gettext as _

from solver import enrollment
from solver.enrollment.cautions import find_warnings
from solver.enrollment.model import nearest
from timetabling.domain.curricula.catalogue import Offered, add_classes, catalogue
from timetabling.domain.curricula.drafts import Column, Draft, columns_of, parse_demand
from timetabling.domain.curricula.storing import check_grid
from timetabling.domain.text import fold
from timetabling.models import CourseDemand, Demand

MOST_GUESSES = 10
Shares = dict[int, dict[int, Fraction]]  # by offering, then by classification


@dataclass
class Notice:
    """`classification` is the code of the one that it concerns, if not all."""

    kind: str
    message: str
    courses: tuple[str, ...]
    classification: str = ""


@dataclass
class Review:
    warnings: list[Notice]
    courses: list[Offered]
    reserved: list[dict[str, object]]


def review_draft(draft: Draft) -> Review:
    stored = columns_of(draft.term)
    own = {column.id: column for column in stored.pop(draft.id or 0, [])}
    columns = [_with_figures(c, own.get(c.id)) for c in draft.classifications]
    draft = replace(draft, classifications=columns)
    check_grid(draft)
    years = [_year(draft, at) for at in range(len(columns))]
    offered = catalogue(draft.term)
    listed = [offered[row.code] for row in draft.courses if row.code in offered]
    add_classes(listed)
    others = [column for columns in stored.values() for column in columns]
    demand = _total_demand(draft, years, others, offered)
    warnings = [*_of_groups(years), *_not_offered(draft, offered), *_over_seats(listed, demand)]
    reserved = draft.term.classes.filter(pk__in=draft.reserved_classes)
    return Review(warnings, listed, [{"id": item.pk, "name": str(item)} for item in reserved])


def _with_figures(column: Column, stored: Column | None) -> Column:
    return replace(column, current=stored.current, combined=stored.combined) if stored else column


def _year(draft: Draft, at: int) -> enrollment.Classification:
    courses = tuple(
        enrollment.CourseDemand(
            row.code, *parse_demand(row.demands[at]), tuple(row.together), tuple(row.one_of)
        )
        for row in draft.courses
        if row.demands[at]
    )
    column = draft.classifications[at]
    return enrollment.Classification(draft.code, column.code, column.size, courses)


def _of_groups(years: list[enrollment.Classification]) -> Iterator[Notice]:
    for year in years:
        if year.courses and not year.students:
            message = _("It has courses but no students. Give its requested enrollment.")
            yield Notice("no-students", message, (), year.name)
        for caution in find_warnings(year):
            yield Notice(caution.kind, caution.message, caution.courses, year.name)


def _not_offered(draft: Draft, offered: dict[str, Offered]) -> Iterator[Notice]:
    codes = {fold(code): code for code in offered}
    for at, code in enumerate(row.code for row in draft.courses if row.code not in offered):
        message = _("%s is not offered this term, so no student will get it.") % code
        if at < MOST_GUESSES and (close := get_close_matches(fold(code), codes, 1, 0.75)):
            message += " " + _("Did you mean %s?") % codes[close[0]]
        yield Notice("not-offered", message, (code,))


def _over_seats(listed: list[Offered], demand: dict[int, tuple[int, int]]) -> Iterator[Notice]:
    for course in listed:
        here, everywhere = demand.get(course.offering, (0, 0))
        if here and everywhere > course.seats:
            message = _(
                "%(code)s has %(seats)d seats for %(all)d students, %(here)d of them from this "
                "curriculum. Lower the demand, or add seats."
            ) % {"code": course.code, "seats": course.seats, "all": everywhere, "here": here}
            yield Notice("over-seats", message, (course.code,))


def _total_demand(
    draft: Draft,
    years: list[enrollment.Classification],
    others: list[Column],
    offered: dict[str, Offered],
) -> dict[int, tuple[int, int]]:
    """By offering, the students from the draft and from the whole term, each counted once."""
    sizes = {column.id or 0: column.size for column in others}
    shares: Shares = defaultdict(dict)
    for at, (column, year) in enumerate(zip(draft.classifications, years, strict=True)):
        ref = column.id or -1 - at
        sizes[ref] = year.students
        for code, share in year.shares.items():
            if code in offered:
                shares[offered[code].offering][ref] = share

    def heads(offering: int) -> int:
        return sum(nearest(share * sizes[ref]) for ref, share in shares[offering].items())

    here = {offering: heads(offering) for offering in shares}
    codes = [code for code, course in offered.items() if course.offering in here]
    cells = CourseDemand.objects.filter(course__curriculum__term=draft.term, course__code__in=codes)
    cells = cells.exclude(course__curriculum=draft.id or 0)
    for ref, code, percent, count in cells.values_list(
        "classification", "course__code", "percent", "heads"
    ):
        exact = None if percent is None else Fraction(str(percent))
        share = enrollment.CourseDemand(code, exact, count).share(sizes.setdefault(ref, 0))
        shares[offered[code].offering][ref] = share
    unattached = Demand.objects.filter(
        offering__in=here, student__generated=False, student__classifications=None
    )
    requests = dict(unattached.values_list("offering").annotate(Sum("weight")))
    doubles = list(draft.term.combinations.values_list("first", "second", "students"))
    totals = {}
    for offering, of in shares.items():
        twice = sum(min(of[a], of[b]) * n for a, b, n in doubles if a in of and b in of)
        totals[offering] = (
            here[offering],
            round(heads(offering) - twice + requests.get(offering, 0)),
        )
    return totals
