"""Why times are ruled out for a class: its patterns, a preference, an absence or closed rooms."""

from collections import Counter
from collections.abc import Iterator

from solver.model import Time
from solver.scoring.wording import join
from timetabling.domain.checks.inspection import Inspection
from timetabling.snapshot.levels import Level


def _prohibited(term: Inspection, c: int) -> Iterator[tuple[Time, str]]:
    row = term.term.classes[c]
    for time, preference in term.time_options.excluded(row, term.teachers[row.id]):
        how = "outside the times required" if preference.level == Level.REQUIRED else "prohibited"
        yield time, f"{how} by {term.owner_of(preference)}"


def why_no_time(term: Inspection, c: int) -> tuple[str, str]:
    """For a class with no time at all: the cause and the remedy."""
    if reasons := Counter(reason for _, reason in _prohibited(term, c)):
        causes = " or ".join(reason for reason, _ in reasons.most_common())
        remedy = "Relax those time preferences, or give it a time pattern with other times."
        return f"each of its times is {causes}", remedy
    if patterns := term.time_options.patterns_of(term.term.classes[c]):
        names = join([term.name_of("time_patterns", pk) for pk in patterns])
        remedy = "Choose a time pattern or a date pattern with other days."
        return f"its time pattern {names} has no start on any of its teaching dates", remedy
    return "it has no time pattern", "Give a time pattern to the class or to its subpart."


def excluded_times(term: Inspection, c: int) -> Iterator[tuple[Time, str]]:
    """Each time of the class's patterns or list that it cannot use, with the reason."""
    options, item = term.options, term.problem.classes[c]
    for time, reason in _prohibited(term, c):
        yield time, f"{reason[0].upper()}{reason[1:]}"
    rooms = options.unavoided(c)
    for time, _ in item.times:
        if away := options.away(c, time):
            yield time, f"{join(away)} cannot teach then"
        elif len(rooms) >= item.room_count and not options.has_rooms(c, time, rooms):
            yield time, "Its rooms are closed then, or kept for another department"
