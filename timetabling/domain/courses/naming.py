"""Codes and names for the rows that are made on a planner's behalf."""

import re
from collections.abc import Container
from itertools import count

from django.utils.translation import gettext as _

from timetabling.models import Configuration, Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH

ROOM_FOR_A_NUMBER = 8


def free_code(wanted: str, taken: Container[str]) -> str:
    stem = wanted[: CODE_LENGTH - ROOM_FOR_A_NUMBER]
    codes = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    return next(code for code in codes if code not in taken)


def code_for(name: str) -> str:
    return "-".join(re.findall(r"[^\s,;()]+", name))


def class_prefix(configuration: Configuration) -> str:
    """Classes are named after their course, and after any configuration but its first."""
    course = configuration.offering
    first = course.configurations.first() in (None, configuration)
    return course.code if first else f"{course.code} {configuration}"


def meeting_name(name: str, meeting: int, meetings: int) -> str:
    if meetings == 1:
        return name
    return _("%(name)s (meeting %(number)d)") % {"name": name, "number": meeting + 1}


def kind_name(subpart: str) -> str:
    """A subpart's name, less the number of its meeting."""
    return re.sub(r" \([^()]* \d\)$", "", subpart)


def group_name(prefix: str, subpart: str, number: int | None) -> str:
    """Such as "MAT101 Seminar 2 (meeting 1)". An only group has no number."""
    kind = kind_name(subpart)
    numbered = kind if number is None else f"{kind} {number}"
    return f"{prefix} {numbered}{subpart.removeprefix(kind)}"[-NAME_LENGTH:]


class ClassCodes:
    """Hands out codes that no class of the term has."""

    def __init__(self, term: Term) -> None:
        self._taken = set(term.classes.values_list("code", flat=True))

    def take(self, name: str) -> str:
        code = free_code(code_for(name), self._taken)
        self._taken.add(code)
        return code
