"""Rows with usable defaults, so that a test names only what it is about."""

from datetime import date
from typing import Any

from timetabling import models as m

MON, TUE, WED, THU, FRI = WEEKDAYS = [1 << day for day in range(5)]
WORKING_WEEK = sum(WEEKDAYS)


def at(hour: float) -> int:
    return round(hour * 12)


def block(days: int, start: float, end: float) -> dict[str, int]:
    return {"days": days, "start": at(start), "length": at(end - start)}


def make_term(name: str = "Autumn", **fields: Any) -> m.Term:
    """Four weeks, from a Monday to a Friday."""
    dates = {"starts_on": date(2027, 9, 13), "ends_on": date(2027, 10, 8)}
    return m.Term.objects.create(name=name, **dates | fields)


def make_room(term: m.Term, code: str, capacity: int = 30, **fields: Any) -> m.Room:
    return term.rooms.create(code=code, capacity=capacity, **fields)


def make_pattern(term: m.Term, code: str = "1x50", **fields: Any) -> m.TimePattern:
    """Monday or Tuesday, at 9:00 or 14:00."""
    usual = {"minutes": 50, "day_sets": [MON, TUE], "starts": [at(9), at(14)]}
    return term.time_patterns.get_or_create(code=code, defaults=usual | fields)[0]


def make_course(term: m.Term, code: str, **fields: Any) -> m.Configuration:
    """An offering with one configuration, which is returned."""
    return term.offerings.create(code=code, **fields).configurations.create(code="1")


def make_subpart(configuration: m.Configuration, code: str = "Lec", **fields: Any) -> m.Subpart:
    subpart = configuration.subparts.create(code=code, **fields)
    subpart.time_patterns.add(make_pattern(configuration.offering.term))
    return subpart


def make_class(subpart: m.Subpart, code: str, limit: int = 20, **fields: Any) -> m.Class:
    term = subpart.configuration.offering.term
    return subpart.classes.create(term=term, code=code, limit=limit, **fields)


def make_lecture(term: m.Term, code: str, **fields: Any) -> m.Class:
    """A course of one class."""
    return make_class(make_subpart(make_course(term, code)), code, **fields)


def make_rule(term: m.Term, kind: str, *members: Any, **fields: Any) -> m.DistributionRule:
    rule = term.rules.create(kind=kind, **fields)
    for position, member in enumerate(members):
        rule.members.create(position=position, **owner(member))
    return rule


def owner(row: Any) -> dict[str, Any]:
    """The field by which a preference or a rule refers to this row."""
    return {"klass" if isinstance(row, m.Class) else row._meta.model_name: row}
