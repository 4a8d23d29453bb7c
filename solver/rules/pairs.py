"""Rules that hold or fail for each pair of their classes."""

from collections.abc import Callable

from solver.model import Placement, Problem, Time
from solver.rules.kind import Kind

HALF_HOUR = 6


def _on_times(holds: Callable[..., bool]) -> Callable[..., bool]:
    return lambda _problem, a, b, *parameters: holds(a.time, b.time, *parameters)


def _nested(a: int, b: int) -> bool:
    return a | b in (a, b)


def same_days(a: Time, b: Time) -> bool:
    return _nested(a.days, b.days)


def same_room(_problem: Problem, a: Placement, b: Placement) -> bool:
    if not a.rooms or not b.rooms:
        return a.rooms == b.rooms
    return set(a.rooms) <= set(b.rooms) or set(b.rooms) <= set(a.rooms)


def _same_time(a: Time, b: Time) -> bool:
    return (a.start <= b.start and b.end <= a.end) or (b.start <= a.start and a.end <= b.end)


def _precedes(a: Time, b: Time) -> bool:
    return (a.first_date, a.end) <= (b.first_date, b.start)


def _within_span(a: Time, b: Time, most: int) -> bool:
    return not a.shares_a_date(b) or max(a.end, b.end) - min(a.start, b.start) <= most


def _apart(a: Time, b: Time, least: int = HALF_HOUR) -> bool:
    return same_days(a, b) and a.gap(b) >= least


def _meet_together(problem: Problem, a: Placement, b: Placement) -> bool:
    return same_days(a.time, b.time) and _same_time(a.time, b.time) and same_room(problem, a, b)


PAIR_KINDS = {
    "SameStart": Kind(
        sentence="start at the same time of day", pair=_on_times(lambda a, b: a.start == b.start)
    ),
    "SameHalfHour": Kind(
        sentence="start in the same half hour",
        pair=_on_times(lambda a, b: a.start // HALF_HOUR == b.start // HALF_HOUR),
        opposite="DifferentHalfHour",
    ),
    "DifferentHalfHour": Kind(
        sentence="start in different half hours",
        pair=_on_times(lambda a, b: a.start // HALF_HOUR != b.start // HALF_HOUR),
        opposite="SameHalfHour",
    ),
    "SameTime": Kind(
        sentence="meet at the same time of day",
        pair=_on_times(_same_time),
        opposite="DifferentTime",
    ),
    "DifferentTime": Kind(
        sentence="meet at different times of day",
        pair=_on_times(lambda a, b: a.gap(b) >= 0),
        opposite="SameTime",
    ),
    "SameDays": Kind(
        sentence="meet on the same days", pair=_on_times(same_days), opposite="DifferentDays"
    ),
    "DifferentDays": Kind(
        sentence="meet on different days",
        pair=_on_times(lambda a, b: not a.days & b.days),
        opposite="SameDays",
    ),
    "SameWeeks": Kind(
        sentence="meet in the same weeks",
        pair=_on_times(lambda a, b: _nested(a.weeks, b.weeks)),
        opposite="DifferentWeeks",
    ),
    "DifferentWeeks": Kind(
        sentence="meet in different weeks",
        pair=_on_times(lambda a, b: not a.weeks & b.weeks),
        opposite="SameWeeks",
    ),
    "Overlap": Kind(
        sentence="overlap in time", pair=_on_times(Time.overlaps), opposite="NotOverlap"
    ),
    "NotOverlap": Kind(
        sentence="not overlap in time",
        pair=_on_times(lambda a, b: not a.overlaps(b)),
        opposite="Overlap",
    ),
    "Spread": Kind(
        sentence="overlap one another as little as possible",
        pair=_on_times(lambda a, b: not a.overlaps(b)),
        criterion="spread",
        only="soft",
    ),
    "SameRoom": Kind(sentence="meet in the same room", pair=same_room, opposite="DifferentRoom"),
    "DifferentRoom": Kind(
        sentence="meet in different rooms",
        pair=lambda problem, a, b: not same_room(problem, a, b),
        opposite="SameRoom",
    ),
    "SameAttendees": Kind(
        sentence="not overlap, and leave time to walk between them",
        pair=Problem.can_attend_both,
    ),
    "Precedence": Kind(
        sentence="first meet in the listed order",
        pair=_on_times(_precedes),
        opposite="ReversePrecedence",
    ),
    "ReversePrecedence": Kind(
        sentence="first meet in the reverse of the listed order",
        pair=_on_times(lambda a, b: _precedes(b, a)),
        opposite="Precedence",
    ),
    "WorkDay": Kind(
        sentence="span at most {} on any day", units=("slots",), pair=_on_times(_within_span)
    ),
    "MinGap": Kind(
        sentence="be at least {} apart when on the same day",
        units=("slots",),
        pair=_on_times(lambda a, b, least: not a.shares_a_date(b) or a.gap(b) >= least),
    ),
    "NotBackToBack": Kind(
        sentence="meet on the same days, half an hour or more apart",
        pair=_on_times(_apart),
        opposite="BackToBack",
    ),
    "NotBackToBackInRoom": Kind(
        sentence="meet on the same days and in one room, half an hour or more apart",
        pair=lambda problem, a, b: _apart(a.time, b.time) and same_room(problem, a, b),
        opposite="BackToBackInRoom",
    ),
    "OtherGap": Kind(
        sentence="meet on the same days, with any gap but {}",
        units=("slots",),
        pair=_on_times(lambda a, b, gap: _apart(a, b, 0) and a.gap(b) != gap),
        opposite="ExactGap",
    ),
    "GapAtLeast": Kind(
        sentence="meet on the same days, {} or more apart",
        units=("slots",),
        pair=_on_times(_apart),
        opposite="GapUnder",
    ),
    "CanShareRoom": Kind(
        sentence="be free to share a room that holds them all", pair=lambda *_: True, only="hard"
    ),
    "MeetTogether": Kind(
        sentence="meet together, at one time and in one room", pair=_meet_together, only="hard"
    ),
}
