"""The fewest seats, and the fewest periods, that still have a complete timetable."""

import math
from collections.abc import Callable
from typing import NamedTuple

from solver.capacity.attempts import attempt, completed
from solver.capacity.counting import for_new_rooms
from solver.capacity.effort import Effort, Found
from solver.capacity.periods import TeachingDay
from solver.capacity.profiles import Counts, Profiles
from solver.model import Timetable

TRIES = 5  # one profile may take this fraction of the time that is left


class Fewest(NamedTuple):
    """No timetable has less than `bound`, which is None if there is none at all."""

    found: Found | None
    value: int
    bound: int | None

    @property
    def proven(self) -> bool:
        return self.found is not None and self.value == self.bound


def counts_of(profiles: Profiles, found: Found) -> Counts:
    return profiles.counts([room.capacity for room in found.problem.rooms])


def fewest_seats(
    profiles: Profiles,
    least: Counts,
    start: Timetable | None,
    effort: Effort,
    tell: Callable[[Fewest], None] = lambda _: None,
) -> Fewest:
    """Counting gives the bound and, on a grid, the answer. Elsewhere the search works down."""
    bound, exact = profiles.seats(least), effort.part(0.7)
    times = None
    if counting := for_new_rooms(profiles, exact):
        times, proven, lower = counting.settle(exact, counting.choose_profile(profiles, least))
        if times is None and proven:
            return Fewest(None, 0, None)
        bound = max(bound, math.ceil(lower - 1e-6))
    if times is None and not effort.cancelled():
        first = completed(profiles.roomless(), _times_alone(start), effort.part(0.5))
        times = first and first.timetable
    found = times and _housed(profiles, times, effort)
    if not found:
        return Fewest(None, 0, bound)
    counts, stride, failed = counts_of(profiles, found), 0.5, set[Counts]()
    while True:
        best = Fewest(found, profiles.seats(counts), bound)
        tell(best)
        if best.proven or effort.stopped():
            return best
        smaller = _smaller(profiles, counts, least, stride, failed)
        if smaller is None:
            return best
        if fit := attempt(profiles.problem(smaller), found.timetable, effort.part(1 / TRIES)).found:
            found, counts = fit, smaller
        else:
            failed.add(smaller)
            stride /= 2


def _times_alone(start: Timetable | None) -> Timetable | None:
    if start is None:
        return None
    placements = tuple(here and here._replace(rooms=()) for here in start.placements)
    return Timetable(placements, start.enrollments)


def _housed(profiles: Profiles, times: Timetable, effort: Effort) -> Found | None:
    """Rules on rooms can ask for more of them than the times do."""
    counts, timetable = profiles.house(times)
    for spare in (0, 1, 2, 4, 8):
        problem = profiles.problem(tuple(count + spare for count in counts))
        found = completed(
            problem, timetable, effort.part(1 / 3).within(1 + len(times.placements) / 100)
        )
        if found or effort.stopped():
            return found
    return None


def _smaller(
    profiles: Profiles, counts: Counts, least: Counts, stride: float, failed: set[Counts]
) -> Counts | None:
    """A share of the way to the greedy bound; when that is no step, one room a size smaller."""
    towards = [n - int(stride * (n - max(1, low))) for n, low in zip(counts, least, strict=True)]
    leap = tuple(max(towards[k:]) for k in range(len(towards)))
    steps = sorted(profiles.changed(counts, -1, least), key=profiles.slack, reverse=True)
    for new in (leap, *steps):
        hopeless = any(all(a <= b for a, b in zip(new, old, strict=True)) for old in failed)
        if new != counts and not hopeless:
            return new
    return None


def fewest_periods(
    week: TeachingDay, start: Timetable | None, effort: Effort, tell: Callable[[Fewest], None]
) -> Fewest:
    """Bisection, from the term's own week. Only a proof raises the bound."""
    waiting = week.lengths()
    possible, best = list(waiting), Fewest(None, 0, waiting[0])
    periods = min(waiting, key=lambda n: abs(n - week.own))
    while waiting and not effort.stopped():
        share = 1 / min(3, len(waiting))
        found, impossible = attempt(week.with_periods(periods), start, effort.part(share))
        if found:
            start = found.timetable
            own = zip(found.problem.classes, start.placements, strict=True)
            used = max((week.level(p.time) for c, p in own if p and not c.committed), default=0)
            best = Fewest(found._replace(problem=week.with_periods(used)), used, best.bound)
            waiting = [n for n in waiting if n < used]
        else:
            waiting = [n for n in waiting if n > periods]
            possible = [n for n in possible if n > periods] if impossible else possible
        best = best._replace(bound=min(possible, default=None))
        tell(best)
        periods = waiting[len(waiting) // 2] if waiting else periods
    return best
