"""Instructors' classes that follow one another, and the walks between them."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from django.db.models import Count, Q, QuerySet

import solver
from solver.model.time import bits, mask_of
from solver.scoring.people import check_instructor
from timetabling.domain.problems import TermProblem
from timetabling.domain.sheets.browsing import matching
from timetabling.domain.text import fold
from timetabling.models import Entry, Report, Walk

WALK_FILTERS = {
    "all": Q(),
    "walking": Q(changes_room=True),
    "penalised": Q(penalty__gt=0),
    "too_far": Q(too_far=True),
}


def walks_in(
    built: TermProblem, timetable: solver.Timetable, entries: Mapping[int, Entry]
) -> Iterator[Walk]:
    """Each pair that is back to back, or has a gap that is too short for the way."""
    problem = built.problem
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    for index, taught in enumerate(problem.taught_by):
        name = problem.instructors[index].name
        for pair in combinations([c for c in taught if c in placed], 2):
            first, second = sorted(pair, key=lambda c: placed[c].time.start)
            here, there = placed[first], placed[second]
            dates, gap = here.time.meetings & there.time.meetings, here.time.gap(there.time)
            if not dates or gap < 0:
                continue
            fault = check_instructor(problem, placed, index, pair)
            if gap and not fault:
                continue
            yield Walk(
                instructor=built.instructor_ids[index],
                name=name,
                first=entries[first],
                second=entries[second],
                days=mask_of(date % 7 for date in bits(dates)),
                changes_room=bool(here.rooms and there.rooms) and here.rooms != there.rooms,
                metres=round(problem.metres(here.rooms, there.rooms)),
                minutes_needed=problem.travel_minutes(here.rooms, there.rooms),
                minutes_free=here.time.minutes_to_walk(there.time),
                penalty=(fault and fault.penalty) or 0,
                too_far=fault is not None and fault.penalty is None,
                search=f"{fold(name)} {entries[first].search} {entries[second].search}",
            )


def find_walks(report: Report, only: str = "", query: str = "") -> QuerySet[Walk]:
    """Worst first. `only` is a key of WALK_FILTERS."""
    walks = matching(report.walks.filter(WALK_FILTERS.get(only, Q())), query)
    order = "-too_far", "-penalty", "-minutes_needed", "-metres", "-changes_room", "name", "id"
    return walks.select_related("first", "second").order_by(*order)


def count_walks(report: Report) -> dict[str, int]:
    counts = {f"{name}_": Count("pk", filter=some or None) for name, some in WALK_FILTERS.items()}
    # An aggregate may not have the name of a field.
    return {name[:-1]: count for name, count in report.walks.aggregate(**counts).items()}
