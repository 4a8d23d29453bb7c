"""Listed weeks to and from the database, where they have real dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from timetabling.domain.dated.meetings import Dated, Meeting, Weeks
from timetabling.domain.problems import TermProblem
from timetabling.models import DatedWeek, Placement, Timetable
from timetabling.snapshot.redating import Redating


def read_dated(version: Timetable, built: TermProblem) -> Dated:
    """Less what the term has lost since: weeks, teaching days, classes and rooms."""
    term, weeks = built.term, defaultdict[int, dict[int, list[Meeting]]](dict)
    classes = {pk: c for c, pk in enumerate(built.class_ids)}
    rooms = {pk: r for r, pk in enumerate(built.room_ids)}
    for pk, monday, rows in version.dated_weeks.values_list("klass", "monday", "meetings"):
        first, c = (monday - term.first_monday).days, classes.get(pk)
        if c is None or built.problem.classes[c].committed or not 0 <= first < 7 * term.weeks:
            continue
        weeks[c][first // 7] = [
            Meeting(first + day, start, length, rest, _known(used, rooms), nth)
            for day, start, length, rest, used, nth in rows
            if built.teaching_dates >> first + day & 1
        ]
    settled = (version.settled_before - term.first_monday).days if version.settled_before else 0
    return Dated(dict(weeks), max(0, settled))


def _known(ids: list[int], index: Mapping[int, int]) -> tuple[int, ...]:
    return tuple(sorted(index[pk] for pk in ids if pk in index))


def week_rows(built: TermProblem, c: int, weeks: Weeks) -> Iterator[dict[str, Any]]:
    """The fields of each `DatedWeek`, fit for JSON."""
    for week, meetings in weeks.items():
        yield {
            "klass_id": built.class_ids[c],
            "monday": built.term.date_of(7 * week).isoformat(),
            "meetings": [
                [m.date % 7, *m[1:4], [built.room_ids[r] for r in m.rooms], m.nth] for m in meetings
            ],
        }


def copy_dated(version: Timetable, copy: Timetable) -> None:
    rows = version.dated_weeks.values("klass_id", "monday", "meetings")
    DatedWeek.objects.bulk_create(DatedWeek(timetable=copy, **row) for row in rows)


def drop_displaced(version: Timetable, dates: Redating) -> None:
    """Call it before the term's dates change. A listed week keeps its dates, as closures do,
    unless its class's pattern no longer has that week."""
    placements = Placement.objects.filter(timetable=version)
    patterns = dict(placements.values_list("klass", "dates"))
    for row in version.dated_weeks.all():
        first, pattern = (row.monday - version.term.first_monday).days, patterns.get(row.klass_id)
        week = 0b1111111 << first if first >= 0 else 0
        if pattern and pattern & week:
            kept = dates.on_the_same_days(week)
            if kept and not kept & dates.of_meeting(pattern):
                row.delete()
