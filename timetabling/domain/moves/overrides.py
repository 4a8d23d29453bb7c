"""An override lasts for as long as its fault. If the fault comes back, nobody has accepted it."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from solver import Breach, Violation
from solver.editing import Fault
from timetabling.domain.moves.register import Register
from timetabling.domain.problems import TermProblem
from timetabling.models import Override, Timetable

BATCH = 500
FIELDS = ("key", "message", "author", "at")
Row = dict[str, Any]  # an override's fields, fit for JSON


def save_overrides(version: Timetable, rows: Iterable[Row]) -> None:
    Override.objects.bulk_create(
        [Override(timetable=version, **row) for row in rows],
        BATCH,
        update_conflicts=True,
        unique_fields=["timetable", "key"],
        update_fields=["message", "author", "at"],
    )


def copy_overrides(version: Timetable, copy: Timetable) -> None:
    rows = version.overrides.values(*FIELDS)
    Override.objects.bulk_create(Override(timetable=copy, **row) for row in rows)


def lift_overrides(version: Timetable, keys: Collection[str]) -> list[Row]:
    """Return them, for an undo to put back."""
    rows = list(version.overrides.values(*FIELDS)) if keys else []
    lifted: list[Row] = [{**row, "at": row["at"].isoformat()} for row in rows if row["key"] in keys]
    version.overrides.filter(key__in=[row["key"] for row in lifted]).delete()
    return lifted


def authors_of(
    version: Timetable, built: TermProblem, broken: Iterable[Violation], *, lift: bool
) -> dict[str, str]:
    """Who accepted each of these, by its message. With `lift`, all other overrides end."""
    authors = dict(version.overrides.values_list("key", "author"))
    if not authors:
        return {}
    register, found, standing = Register(built), {}, set()
    for violation in broken:
        for key in {register.fault_key(Fault(one)) for one in _forms(built, violation)}:
            if key in authors:
                found[violation.message] = authors[key]
                standing.add(key)
    if lift:
        lift_overrides(version, authors.keys() - standing)
    return found


def _forms(built: TermProblem, violation: Violation) -> list[Violation]:
    """A report names the classes at fault, and the editor all those of the rule."""
    if violation.breach != Breach.RULE or violation.subject is None:
        return [violation]
    return [violation, replace(violation, classes=built.problem.rules[violation.subject].classes)]
