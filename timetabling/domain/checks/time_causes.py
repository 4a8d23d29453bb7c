"""Why times are ruled out for a class: its patterns, a preference, an absence or closed rooms."""

from collections import Counter
from collections.abc import Iterator

from solver.model import Time
from solver.scoring.wording import join
from timetabling.domain.checks.fixes import BELLS, SETTINGS, Fix, fix_of, fix_of_preference
from timetabling.domain.checks.inspection import Inspection
from timetabling.snapshot.levels import Level


def _prohibited(term: Inspection, c: int) -> Iterator[tuple[Time, str]]:
    row = term.term.classes[c]
    for time, preference in term.time_options.excluded(row, term.teachers[row.id]):
        how = "outside the times required" if preference.level == Level.REQUIRED else "prohibited"
        yield time, f"{how} by {term.owner_of(preference)}"


def why_no_time(term: Inspection, c: int) -> tuple[str, str, list[Fix]]:
    """For a class with no time at all: the cause, the remedy and where to apply it."""
    row = term.term.classes[c]
    subpart = [] if row.subpart_id is None else [fix_of(term, "subpart", row.subpart_id)]
    if reasons := Counter(reason for _, reason in _prohibited(term, c)):
        causes = " or ".join(reason for reason, _ in reasons.most_common())
        remedy = "Relax those time preferences, or give it a time pattern with other times."
        excluded = term.time_options.excluded(row, term.teachers[row.id])
        fixes = [fix_of_preference(term, preference) for _, preference in excluded]
        return f"each of its times is {causes}", remedy, fixes
    if row.periods:
        cause = f"the bell times have no {row.periods} periods without a long break between them"
        return cause, "Split the lesson, or change the bell times.", [BELLS]
    if patterns := term.time_options.patterns_of(row):
        fixes = [*subpart, *(fix_of(term, "time-pattern", pk) for pk in patterns)]
        names = join([term.name_of("time_patterns", pk) for pk in patterns])
        if term.time_options.out_of_hours(row):
            remedy = "Give it another time pattern, or extend the teaching days and hours."
            return (
                f"its time pattern {names} lies outside the teaching hours",
                remedy,
                [*fixes, SETTINGS],
            )
        fixes += (
            fix_of(term, "date-pattern", pk) for pk in term.time_options.date_patterns_of(row)
        )
        remedy = "Choose a time pattern or a date pattern with other days."
        return f"its time pattern {names} has no start on any of its teaching dates", remedy, fixes
    return "it has no time pattern", "Give a time pattern to the class or to its subpart.", subpart


def excluded_times(term: Inspection, c: int) -> Iterator[tuple[Time, str]]:
    """Each time of the class's patterns or list that it cannot use, with the reason."""
    options, item = term.options, term.problem.classes[c]
    for time, reason in _prohibited(term, c):
        yield time, f"{reason[0].upper()}{reason[1:]}"
    for time in term.time_options.out_of_hours(term.term.classes[c]):
        yield time, "Outside the term's teaching days and hours"
    rooms = options.unavoided(c)
    for time, _ in item.times:
        if away := options.away(c, time):
            yield time, f"{join(away)} cannot teach then"
        elif len(rooms) >= item.room_count and not options.has_rooms(c, time, rooms):
            yield time, "Its rooms are closed then, or kept for another department"
