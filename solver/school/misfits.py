"""What keeps a problem from being converted, in words."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

from solver.errors import InputError
from solver.model import Placement, Problem, Time
from solver.rules import KINDS
from solver.scoring.people import walk_penalty

MOST_PERIODS = 16  # a day's periods index a look-up table
EXCLUSIVE_KINDS = ("NotOverlap", "SameAttendees")
CURRICULUM_KINDS = ("NoIsolated", "NoIdle", "DailyRange")
COURSE_KINDS = ("MinDays", "MaxRooms", "DoubleLessons")
SHOWN = 4


def refuse(misfits: Iterable[str]) -> None:
    if found := list(dict.fromkeys(misfits)):
        more = [f"and {len(found) - SHOWN} more"] if len(found) > SHOWN else []
        raise InputError(
            f"The problem cannot be turned into a school: {'; '.join(found[:SHOWN] + more)}",
            "Change that, or solve it as it is with another algorithm.",
        )


def misfits(problem: Problem) -> Iterator[str]:
    """Each kind of misfit once, with its first example."""
    if count := sum(bool(s.requests or s.attends) for s in problem.students):
        yield f"it has students who choose their own courses ({count:,}), and a school has groups"
    if pinned := next((item for item in problem.classes if item.pinned), None):
        yield f"{pinned.name} is pinned, or belongs to another department"
    if odd := next((c for c in problem.classes if c.room_count != 1), None):
        yield f"{odd.name} needs {odd.room_count} rooms, not one"
    for room in problem.rooms:
        if not room.exclusive or any(closure.open_to for closure in room.closures):
            yield f"room {room.name} holds several classes at once, or is shared among departments"
            break
    yield from _of_times(problem)
    yield from _of_rules(problem)


def owners_of_times(problem: Problem) -> dict[Time, str]:
    distinct = {id(item.times): item for item in reversed(problem.classes)}
    return {time: item.name for item in distinct.values() for time, _ in item.times}


def _of_times(problem: Problem) -> Iterator[str]:
    owners = owners_of_times(problem)
    if not owners:
        yield "no class has a time"
        return
    times = sorted(owners, key=lambda time: (time.start, time.days, time.length))
    first = times[0]
    if odd := next((t for t in times if t.days.bit_count() != 1 or not t.length), None):
        yield f"{owners[odd]} may meet {odd}, which is not one period of one day"
    elif odd := next((t for t in times if _extent(t) != _extent(first)), None):
        yield f"{owners[odd]} ({odd}) and {owners[first]} ({first}) differ in length"
    elif odd := next((t for t in times if t.dates != first.dates), None):
        yield f"{owners[odd]} and {owners[first]} meet on different dates"
    elif pair := next(((a, b) for a, b in pairwise(times) if a.start < b.start < a.end), None):
        yield f"the times {pair[0]} and {pair[1]} do not lie on one grid of periods"
    elif (count := len({time.start for time in times})) > MOST_PERIODS:
        yield f"a day has {count} periods, and at most {MOST_PERIODS} fit"
    else:
        yield from _of_walks(problem, first)


def _extent(time: Time) -> tuple[int, int]:
    return time.length, time.break_minutes


def _of_walks(problem: Problem, period: Time) -> Iterator[str]:
    if not problem.travel and not any(room.location for room in problem.rooms):
        return
    following = Time(period.days, period.end, period.length, period.dates)
    for a, b in combinations(sorted({r for c in problem.classes for r, _ in c.rooms}), 2):
        here, there = Placement(period, (a,)), Placement(following, (b,))
        if not problem.can_attend_both(here, there) or walk_penalty(problem, here, there) is None:
            names = f"{problem.rooms[a].name} and {problem.rooms[b].name}"
            yield f"rooms {names} are too far apart to walk between in a break"
            return


def _of_rules(problem: Problem) -> Iterator[str]:
    hard, soft = (*EXCLUSIVE_KINDS, "DifferentDays"), (*CURRICULUM_KINDS, *COURSE_KINDS)
    for rule in problem.rules:
        if rule.kind != "AvoidRooms" and rule.kind not in (hard if rule.hard else soft):
            words = KINDS[rule.kind].words(rule.parameters)
            verb = "must" if rule.hard else "should"
            yield f"no method converts the rule that classes {verb} {words}"
