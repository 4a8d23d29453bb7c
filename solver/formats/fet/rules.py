"""Each kind of rule as FET's constraints. A kind that is not named here is listed as left out."""

from collections.abc import Callable
from itertools import combinations, pairwise

from solver.formats.fet.day_rules import DAY_RULES
from solver.formats.fet.document import Document, Field, activities
from solver.formats.fet.lessons import Lesson
from solver.formats.fet.rooms import prefer
from solver.formats.fet.stating import Stating
from solver.formats.fet.times import allow_starts
from solver.rules import KINDS

# These compare a class's whole pattern of days, where FET sees one activity at a time.
ONE_MEETING_ONLY = ("SameDays", "Overlap", "BackToBack", "BackToBackInRoom")


def add_rules(doc: Document) -> None:
    for name, cohort in zip(doc.groups, doc.problem.cohorts, strict=True):
        ids = [id_ for c in dict.fromkeys(cohort.classes) for id_ in doc.lessons[c].ids]
        if not name and len(ids) > 1:
            doc.constrain("ActivitiesNotOverlapping", activities(ids))
    for rule in doc.problem.rules:
        s = Stating(doc, rule, tuple(c for c in dict.fromkeys(rule.classes) if doc.lessons[c].ids))
        if len(s.classes) < (2 if KINDS[rule.kind].pair else 1) or s.cost == 0:
            continue
        several = len(s.ids) > len(s.classes)
        if rule.kind not in RULES or (several and rule.kind in ONE_MEETING_ONLY):
            s.lose()
        else:
            RULES[rule.kind](s, *rule.parameters)


def _together(kind: str) -> Callable[[Stating], None]:
    return lambda s: s.state(kind, activities(s.ids))


def _nested(kind: str) -> Callable[[Stating], None]:
    def state(s: Stating) -> None:
        s.state(kind, activities(s.ids))
        if any(lesson.duration > 1 for lesson in s.lessons):
            s.lose("The classes start together.")

    return state


def _pair(a: int, b: int) -> list[Field]:
    return [("First_Activity_Id", a), ("Second_Activity_Id", b)]


def _in_order(s: Stating, lessons: list[Lesson]) -> None:
    for a, b in pairwise(lessons) if s.rule.hard else combinations(lessons, 2):
        s.state("TwoActivitiesOrdered", _pair(a.ids[0], b.ids[0]))
    if len({time.dates for lesson in lessons for time, _ in lesson.times.values()}) > 1:
        s.lose("The order is that within a week, whichever class begins first.")


def _on_different_days(s: Stating, ids: list[int]) -> None:
    if len(ids) > 1:
        fields = [("Consecutive_If_Same_Day", False), *activities(ids), ("MinDays", 1)]
        s.state("MinDaysBetweenActivities", fields)


def _different_days(s: Stating) -> None:
    """FET refuses a set with too many for the week, even as a wish."""
    ids, days = s.ids, s.doc.grid.days
    size = len(ids) if s.rule.hard else days
    for first in range(0, len(ids), size):
        _on_different_days(s, ids[first : first + size])
    if size < len(ids):
        s.lose("They outnumber the days, so it holds within sets of one a day.")


def _min_days(s: Stating, days: int) -> None:
    chosen = s.ids[: min(days, s.doc.grid.days)]
    _on_different_days(s, chosen)
    alike = len({(lesson.offsets, *lesson.times) for lesson in s.lessons}) == 1
    if days > len(chosen) or (1 < days < len(s.ids) and not alike):
        s.lose("The first of the classes meet on different days, as far as there are enough.")


def _max_rooms(s: Stating, most: int) -> None:
    ids = [id_ for lesson in s.lessons if lesson.room_count for id_ in lesson.ids]
    counts = {lesson.room_count for lesson in s.lessons}
    if counts not in ({0}, {1}) or any(lesson.unlimited for lesson in s.lessons):
        s.lose()
    elif len(ids) > most:
        fields = [*activities(ids), ("Max_Number_of_Different_Rooms", most)]
        s.state_hard("ActivitiesOccupyMaxDifferentRooms", fields)


def _back_to_back(s: Stating) -> None:
    ids = s.ids
    if len(ids) == 2:
        s.state("TwoActivitiesGrouped", _pair(*ids))
    elif len(ids) == 3:
        s.state("ThreeActivitiesGrouped", [*_pair(*ids[:2]), ("Third_Activity_Id", ids[2])])
    elif len(ids) > 3:
        for a, b in pairwise(ids):
            s.state("TwoActivitiesConsecutive", _pair(a, b))
        s.lose("They follow one another in the listed order.")
    s.by_the_clock()
    if s.rule.kind == "BackToBackInRoom":
        _max_rooms(s, 1)


def _min_gap(s: Stating, slots: int) -> None:
    if gaps := min(s.periods(slots, at_least=True), len(s.doc.grid.starts)):
        s.state("MinGapsBetweenActivities", [*activities(s.ids), ("MinGaps", gaps)])
    else:
        s.state("ActivitiesNotOverlapping", activities(s.ids))


def _avoid_rooms(s: Stating, *avoided: int) -> None:
    if s.rule.hard:
        return  # the lessons lack those rooms
    for lesson in s.lessons:
        others = [s.doc.rooms[r] for r, _ in lesson.rooms if r not in avoided]
        if lesson.room_count > 1:
            s.lose()
        elif lesson.room_count and 0 < len(others) < len(lesson.rooms):
            prefer(s.doc, lesson.ids[0], others, s.cost)
            s.weigh()


def _within(s: Stating, periods: int) -> None:
    """`periods` is a mask of the problem's own, which need not be FET's."""
    covered = s.doc.problem.periods_of
    for lesson in s.lessons:
        cells = [cell for cell, (time, _) in lesson.times.items() if not covered(time) & ~periods]
        if len(cells) < len(lesson.times) and (cells or s.rule.hard):
            allow_starts(s.doc, lesson.ids[0], cells, s.cost)
            s.weigh()


RULES: dict[str, Callable[..., None]] = {
    **DAY_RULES,
    **dict.fromkeys(
        ("NotOverlap", "SameAttendees", "Spread"), _together("ActivitiesNotOverlapping")
    ),
    "SameStart": _together("ActivitiesSameStartingHour"),
    "SameDays": _together("ActivitiesSameStartingDay"),
    "SameTime": _nested("ActivitiesSameStartingHour"),
    "Overlap": _nested("ActivitiesSameStartingTime"),
    "Precedence": lambda s: _in_order(s, s.lessons),
    "ReversePrecedence": lambda s: _in_order(s, s.lessons[::-1]),
    "DifferentDays": _different_days,
    "MinDays": _min_days,
    "SameRoom": lambda s: _max_rooms(s, 1),
    "MaxRooms": _max_rooms,
    "BackToBack": _back_to_back,
    "BackToBackInRoom": _back_to_back,
    "MinGap": _min_gap,
    "AvoidRooms": _avoid_rooms,
    "StartFromPeriod": lambda s, first: _within(s, -1 << max(0, first - 1)),
    "EndByPeriod": lambda s, last: _within(s, (1 << last) - 1),
}
