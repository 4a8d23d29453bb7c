"""Each kind of rule in the kernel's terms. A new kind gets a line here."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.model import Problem, Rule
from solver.model.time import SLOTS_PER_DAY
from solver.rules import KINDS
from solver.rules.pairs import HALF_HOUR
from solver.rules.whole import SEQUENCE_KINDS, gap_range
from solver.search.general.kernel import measures as m
from solver.search.general.kernel import periods as p
from solver.search.general.kernel import relations as r
from solver.search.general.state import HARD

Relation = tuple[int, int, int]  # its kind, `low` and `high`
NO_OVERLAP: Relation = (r.NOT_OVERLAP, 0, 0)

# The relation between times, the link between rooms, and `low` if the rule has no parameter.
_PAIRS: dict[str, tuple[int | None, int | None, int]] = {
    "SameStart": (r.SAME_START, None, 1),
    "SameHalfHour": (r.SAME_START, None, HALF_HOUR),
    "DifferentHalfHour": (r.DIFFERENT_START, None, HALF_HOUR),
    "SameTime": (r.SAME_TIME, None, 0),
    "DifferentTime": (r.DIFFERENT_TIME, None, 0),
    "SameDays": (r.SAME_DAYS, None, 0),
    "DifferentDays": (r.DIFFERENT_DAYS, None, 0),
    "SameWeeks": (r.SAME_WEEKS, None, 0),
    "DifferentWeeks": (r.DIFFERENT_WEEKS, None, 0),
    "Overlap": (r.OVERLAP, None, 0),
    "NotOverlap": (r.NOT_OVERLAP, None, 0),
    "Spread": (r.NOT_OVERLAP, None, 0),
    "SameRoom": (None, r.SAME_ROOM, 0),
    "DifferentRoom": (None, r.DIFFERENT_ROOM, 0),
    "SameAttendees": (r.NOT_OVERLAP, r.TIME_TO_WALK, 0),
    "Precedence": (r.BEFORE, None, 0),
    "ReversePrecedence": (r.AFTER, None, 0),
    "WorkDay": (r.WORK_DAY, None, 0),
    "MinGap": (r.MIN_GAP, None, 0),
    "NotBackToBack": (r.GAP_WITHIN, None, HALF_HOUR),
    "NotBackToBackInRoom": (r.GAP_WITHIN, r.SAME_ROOM, HALF_HOUR),
    "OtherGap": (r.OTHER_GAP, None, 0),
    "GapAtLeast": (r.GAP_WITHIN, None, 0),
    "CanShareRoom": (None, None, 0),
    "MeetTogether": (r.TOGETHER, r.SAME_ROOM, 0),
}
_GROUPS = {
    "MaxDays": m.MAX_DAYS,
    "MinDays": m.MIN_DAYS,
    "MaxRooms": m.MAX_ROOMS,
    "MinSeats": m.MIN_SEATS,
    "MaxDayLoad": m.DAY_LOAD,
    "MaxBreaks": m.BREAKS,
    "MaxBlock": m.BLOCK,
    "NoIdle": m.IDLE,
    "DailyRange": m.DAILY_RANGE,
    "NoIsolated": m.ISOLATED,
    "StayInBuilding": m.BUILDING,
    "DoubleLessons": m.DOUBLES,
    "NoIdlePeriods": p.IDLE_PERIODS,
    "StartFromPeriod": p.START_FROM,
    "EndByPeriod": p.END_BY,
}


class PairRule(NamedTuple):
    classes: tuple[int, ...]
    relation: Relation | None
    link: int | None
    weight: float = HARD


class GroupRule(NamedTuple):
    rule: Rule
    kind: int
    low: int
    high: int


def criterion_weight(problem: Problem, rule: Rule) -> float:
    return getattr(problem.weights, KINDS[rule.kind].criterion)


def _counts(problem: Problem, rule: Rule) -> bool:
    if all(problem.classes[c].committed for c in rule.classes):
        return False
    return rule.penalty is None or rule.penalty * criterion_weight(problem, rule) > 0


def pair_rules(problem: Problem) -> Iterator[PairRule]:
    for rule in problem.rules:
        if not _counts(problem, rule):
            continue
        weight = HARD if rule.penalty is None else rule.penalty * criterion_weight(problem, rule)
        if rule.kind in _PAIRS:
            kind, link, low = _PAIRS[rule.kind]
            low = rule.parameters[0] if rule.parameters else low
            high = 2 * SLOTS_PER_DAY if kind == r.GAP_WITHIN else 0
            yield PairRule(rule.classes, None if kind is None else (kind, low, high), link, weight)
        elif rule.kind in SEQUENCE_KINDS and (rule.hard or len(rule.classes) == 2):
            # Exact for two classes. For more it only prunes, and the group rule decides.
            least, most = gap_range(rule)
            longest = max(
                (t.length for c in rule.classes for t, _ in problem.classes[c].times), default=0
            )
            widest = most + (len(rule.classes) - 2) * (longest + most)
            link = r.SAME_ROOM if rule.kind == "BackToBackInRoom" else None
            yield PairRule(rule.classes, (r.GAP_WITHIN, least, widest), link, weight)
    for cohort in problem.cohorts:
        yield PairRule(cohort.classes, NO_OVERLAP, r.TIME_TO_WALK)
    yield from _instructor_rules(problem)


def _instructor_rules(problem: Problem) -> Iterator[PairRule]:
    has_locations = any(room.location for room in problem.rooms)
    sharing = {c for pair in problem.may_share_room for c in pair}
    for instructor, classes in zip(problem.instructors, problem.taught_by, strict=True):
        taught = tuple(classes)
        if sharing.isdisjoint(taught):
            yield PairRule(taught, NO_OVERLAP, None)
        else:
            for pair in ((a, b) for a in taught for b in taught if a < b):
                shares = pair in problem.may_share_room
                yield (
                    PairRule(pair, None, r.SHARED_OR_APART)
                    if shares
                    else PairRule(pair, NO_OVERLAP, None)
                )
        if not instructor.ignores_distance:
            yield PairRule(taught, None, r.TIME_TO_WALK)
            if has_locations:
                yield PairRule(taught, None, r.INSTRUCTOR_WALK, problem.weights.instructor)


def group_rules(problem: Problem) -> Iterator[GroupRule]:
    for rule in problem.rules:
        if not _counts(problem, rule):
            continue
        if rule.kind in _GROUPS:
            low, high = (*rule.parameters, 0, 0)[:2]
            yield GroupRule(rule, _GROUPS[rule.kind], low, high)
        elif rule.kind in ("PeriodsADay", "PeriodsEveryDay"):
            least, most, days = (*rule.parameters, 0)[:3]
            yield GroupRule(rule, p.PERIOD_RANGE, least, most * p.DAYS_STEP + days)
        elif rule.kind == "LunchBreak":
            length, opens, closes = (min(value, m.WINDOW - 1) for value in rule.parameters)
            yield GroupRule(rule, m.LUNCH, length, opens * m.WINDOW + closes)
        elif rule.kind in SEQUENCE_KINDS and len(rule.classes) > 2:
            kind = m.SEQUENCE_IN_ROOM if rule.kind == "BackToBackInRoom" else m.SEQUENCE
            yield GroupRule(rule, kind, *gap_range(rule))
