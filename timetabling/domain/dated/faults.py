"""The scorer sees regular placements. This corrects its verdict on hard rules for real dates."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations

from django.utils.translation import gettext as _

from solver import Breach, Placement, Problem, Time, Violation
from solver.model.time import bits
from solver.scoring.distribution import at_fault
from solver.scoring.placements import Placed
from solver.scoring.wording import join
from timetabling.domain.dated.days import day_faults
from timetabling.domain.dated.meetings import Dated, weekly

UNDATED = (Breach.UNPLACED, Breach.OVER_LIMIT, Breach.SECTIONING)
NEVER_AT_ONCE = ("NotOverlap", "SameAttendees")


def _ahead(dated: Dated, c: int, here: Placement) -> Time:
    time = dated.regular(c, here.time)
    return replace(time, dates=time.dates & -1 << dated.settled)


def is_real(problem: Problem, placed: Placed, dated: Dated, found: Violation) -> bool:
    """Whether it happens on a date that is still to come, and not in a listed week."""
    if not dated or found.penalty is not None or found.breach in UNDATED:
        return True
    classes = [c for c in at_fault(problem, found, placed) if c in placed]
    times = [_ahead(dated, c, placed[c]) for c in classes]
    if len(classes) == 2 and placed[classes[0]].time.shares_a_date(placed[classes[1]].time):
        return times[0].shares_a_date(times[1])
    if len(classes) == 1 and found.subject is not None:
        if found.breach == Breach.ROOM_CLOSED:
            department = problem.classes[classes[0]].department
            return problem.rooms[found.subject].is_closed(times[0], department)
        if found.breach == Breach.INSTRUCTOR_AWAY:
            return any(map(times[0].overlaps, problem.instructors[found.subject].unavailable))
    return not classes or any(placed[c].time.meetings >> dated.settled for c in classes)


def dated_faults(
    problem: Problem, placed: Placed, dated: Dated, about: Collection[int] | None = None
) -> list[Violation]:
    """What listed meetings run into. With `about`, only what these classes have a part in."""
    listed = {
        c: [place for place, _nth in weekly(m for m in dated.listed(c) if m.date >= dated.settled)]
        for c in sorted(dated.weeks)
        if c in placed
    }
    found: list[Violation] = []
    for c, places in listed.items():
        own = about is None or c in about
        found += _doubled(problem, c, places) if own else ()
        for here in places:
            found += _unavailable(problem, c, here) if own else ()
            for other in placed if own else (o for o in about or () if o in placed):
                usual = Placement(dated.regular(other, placed[other].time), placed[other].rooms)
                for there in (usual, *listed.get(other, ())):
                    if other != c and here.time.overlaps(there.time):
                        found += _clashes(problem, {c: here, other: there})
    found += day_faults(problem, placed, dated, about)
    return list(dict.fromkeys(found))


def _when(time: Time, dates: int) -> str:
    weeks = join([str(date // 7 + 1) for date in bits(dates)])
    return _("%(time)s, in week %(weeks)s") % {"time": time, "weeks": weeks}


def _doubled(problem: Problem, c: int, places: list[Placement]) -> Iterator[Violation]:
    for one, other in combinations((place.time for place in places), 2):
        if one.overlaps(other):
            when = _when(one, one.meetings & other.meetings)
            words = _("%(class)s has two meetings at once (%(when)s)")
            words %= {"class": problem.classes[c].name, "when": when}
            yield Violation(Breach.TIME_NOT_ALLOWED, words, (c,))


def _unavailable(problem: Problem, c: int, here: Placement) -> Iterator[Violation]:
    item = problem.classes[c]
    names = {"class": item.name, "when": _when(here.time, here.time.meetings)}
    if len(here.rooms) < item.room_count:
        yield Violation(Breach.ROOM_NOT_ALLOWED, _("%(class)s lacks a room %(when)s") % names, (c,))
    for r in here.rooms:
        if problem.rooms[r].is_closed(here.time, item.department):
            words = _("Room %(name)s is not open to %(class)s %(when)s")
            words %= names | {"name": problem.rooms[r].name}
            yield Violation(Breach.ROOM_CLOSED, words, (c,), r)
    for i in item.instructors:
        if any(map(here.time.overlaps, problem.instructors[i].unavailable)):
            words = _("%(name)s is away for %(class)s %(when)s")
            words %= names | {"name": problem.instructors[i].name}
            yield Violation(Breach.INSTRUCTOR_AWAY, words, (c,), i)


def _clashes(problem: Problem, pair: Placed) -> Iterator[Violation]:
    a, b = sorted(pair)
    if (a, b) in problem.may_share_room:
        return
    rooms = sorted({*pair[a].rooms} & {*pair[b].rooms})
    people = sorted({*problem.classes[a].instructors} & {*problem.classes[b].instructors})
    shared = [
        *(
            (Breach.ROOM_CLASH, r, problem.rooms[r].name)
            for r in rooms
            if problem.rooms[r].exclusive
        ),
        *((Breach.INSTRUCTOR_CLASH, i, problem.instructors[i].name) for i in people),
        *(
            (Breach.COHORT_CLASH, k, cohort.name)
            for k, cohort in enumerate(problem.cohorts)
            if a in cohort.classes and b in cohort.classes
        ),
        *(
            (Breach.RULE, k, _("a rule that keeps them apart"))
            for k, rule in enumerate(problem.rules)
            if rule.kind in NEVER_AT_ONCE and rule.hard and a in rule.classes and b in rule.classes
        ),
    ]
    names = {"a": problem.classes[a].name, "b": problem.classes[b].name}
    names["when"] = _when(pair[a].time, pair[a].time.meetings & pair[b].time.meetings)
    words = _("%(a)s and %(b)s meet at once (%(when)s) and share %(what)s")
    for breach, subject, what in shared:
        yield Violation(breach, words % (names | {"what": what}), (a, b), subject)
