"""The courses that a term offers, as curricula refer to them: by code."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from timetabling.domain.text import fold, has_words, natural_order
from timetabling.models import Class, Configuration, Term


@dataclass
class Offered:
    """A course under one of its codes."""

    code: str
    name: str
    offering: int
    seats: int = 0
    classes: list[dict[str, object]] = field(default_factory=list)


def catalogue(term: Term) -> dict[str, Offered]:
    rows = [
        *term.cross_listings.values_list("code", "name", "offering_id"),
        *term.offerings.values_list("code", "name", "id"),
    ]
    return {code: Offered(code, _title(code, name), pk) for code, name, pk in rows}


def offering_ids(term: Term) -> dict[str, int]:
    return {code: course.offering for code, course in catalogue(term).items()}


def _title(code: str, name: str) -> str:
    return "" if name == code else name.removeprefix(f"{code} ")


def search_courses(term: Term, query: str) -> list[Offered]:
    """Those whose code begins with the query come first."""
    start = fold(query.strip())
    found = [c for c in catalogue(term).values() if has_words(f"{c.code} {c.name}", query)]
    return sorted(found, key=lambda c: (not fold(c.code).startswith(start), natural_order(c.code)))


def add_classes(courses: Collection[Offered]) -> None:
    """Fill in the classes, and the seats: a configuration holds what its smallest subpart does."""
    offerings = {course.offering for course in courses}
    rows = Class.objects.filter(subpart__configuration__offering__in=offerings)
    limits: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    members = defaultdict(list)
    fields = ("subpart__configuration", "subpart", "limit", "id", "name", "code")
    for configuration, subpart, limit, pk, name, code in rows.values_list(*fields):
        limits[configuration][subpart] += limit
        members[configuration].append({"id": pk, "name": name or code})
    seats: dict[int, int] = defaultdict(int)
    classes: dict[int, list[dict[str, object]]] = defaultdict(list)
    for row in Configuration.objects.filter(offering__in=offerings):
        held = min(limits[row.pk].values(), default=0)
        seats[row.offering_id] += held if row.limit is None else min(held, row.limit)
        classes[row.offering_id] += members[row.pk]
    for course in courses:
        course.seats, course.classes = seats[course.offering], classes[course.offering]
