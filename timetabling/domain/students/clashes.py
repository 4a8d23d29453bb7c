"""Classes that one person cannot both attend."""

from collections.abc import Iterable
from datetime import date
from functools import reduce
from itertools import combinations, product, starmap
from operator import or_
from typing import NamedTuple

from solver.model.time import bits
from timetabling.domain.sheets.weeks import minutes_of
from timetabling.models import Entry, Sheet


class Clash(NamedTuple):
    first: Entry
    second: Entry
    dates: list[date]


def shared_dates(a: Entry, b: Entry) -> int:
    """The dates on which both are being taught at once. A break does not count."""
    if a.parts is not None or b.parts is not None:
        return reduce(or_, starmap(shared_dates, product(a.sittings, b.sittings)), 0)
    if not a.days & b.days:
        return 0
    (a_starts, a_ends), (b_starts, b_ends) = minutes_of(a), minutes_of(b)
    return a.time.meetings & b.time.meetings if a_starts < b_ends and b_starts < a_ends else 0


def clashes_among(sheet: Sheet, entries: Iterable[Entry]) -> list[Clash]:
    return [
        Clash(a, b, [sheet.date_of(day) for day in bits(dates)])
        for a, b in combinations(entries, 2)
        if (dates := shared_dates(a, b))
    ]
