"""Times that fall on one date, and times that are under way at one moment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.model import Time


def dates(times: Iterable[Time]) -> Iterator[list[Time]]:
    """The times of each date, in order of start. Dates with the same times come once."""
    return (day for _, day in alike_dates(times))


def alike_dates(times: Iterable[Time]) -> Iterator[tuple[int, list[Time]]]:
    """As `dates`, each with the mask of the dates that it stands for."""
    by_meetings = defaultdict(list)
    for time in dict.fromkeys(times):
        by_meetings[time.meetings].append(time)
    alike = [-1]
    for meetings in by_meetings:
        alike = [part for mask in alike for part in (mask & meetings, mask & ~meetings) if part]
    for mask in alike:
        day = [time for meetings, met in by_meetings.items() if meetings & mask for time in met]
        if day:
            yield mask, sorted(day, key=lambda time: time.start)


def moments(times: Iterable[Time]) -> list[tuple[Time, ...]]:
    """Sets of times that all overlap. Every two that overlap, and have a length, are in one."""
    found: dict[tuple[Time, ...], None] = {}
    for day in dates(time for time in times if time.length):
        running: list[Time] = []
        for time in day:
            still = [other for other in running if other.end > time.start]
            if len(still) < len(running):
                found[tuple(running)] = None
            running = [*still, time]
        found[tuple(running)] = None
    return list(found)
