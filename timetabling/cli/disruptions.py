"""Reading the disruptions that `termplan repair` is given."""

import re
from collections.abc import Callable, Sequence

from solver import Course, InputError, Problem, Room
from solver.formats.cbctt.reader import period_length
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from solver.repair import Disruption, NoOverlap, PeriodLost, PlacementForbidden, RoomClosed, When
from solver.scoring.wording import join

HOURS = r"(\d\d?):([0-5]\d)-(\d\d?):([0-5]\d)"
DAY, PERIOD = r"(?P<day>\d{1,9})", rf"(?P<period>\d{{1,9}}|{HOURS})"


def read_disruption(problem: Problem, option: str, text: str) -> Disruption:
    """Errors name the option as it was typed."""
    shape, pattern, build = OPTIONS[option]
    try:
        if not (match := re.fullmatch(pattern, text.strip())):
            raise InputError("It cannot be read", f"Write it as {shape}, counting from 0.")
        return build(problem, match)
    except InputError as error:
        raise InputError(error.cause, error.remedy, file=f"--{option} {text}") from error


def _closed_room(problem: Problem, match: re.Match[str]) -> Disruption:
    room = _find("room", match["room"], problem.rooms)
    return RoomClosed(room, When(days=_day(problem, match)))


def _closed_period(problem: Problem, match: re.Match[str]) -> Disruption:
    return PeriodLost(_period(problem, match))


def _forbidden(problem: Problem, match: re.Match[str]) -> Disruption:
    course = problem.courses[_find("course", match["course"], problem.courses)]
    room = _find("room", match["room"], problem.rooms)
    return PlacementForbidden(tuple(course.classes), room, _period(problem, match))


def _no_overlap(problem: Problem, match: re.Match[str]) -> Disruption:
    courses = {_find("course", name.strip(), problem.courses) for name in match[0].split(",")}
    if len(courses) < 2:
        raise InputError("It names only one course", "Name two or more, with commas between them.")
    return NoOverlap(tuple(sorted(courses)))


def _find(noun: str, wanted: str, parts: Sequence[Room] | Sequence[Course]) -> int:
    keys = [part.key for part in parts]
    for names in (keys, [part.name for part in parts]):
        if names.count(wanted) == 1:
            return names.index(wanted)
    remedy = f"Use an id from the file: {join(keys)}." if keys else "Leave the option out."
    raise InputError(f"There is no {noun} {wanted}", remedy)


def _day(problem: Problem, match: re.Match[str]) -> int:
    if (day := int(match["day"])) >= problem.days:
        raise InputError(f"There is no day {day}", f"Use 0 to {problem.days - 1}.")
    return 1 << day


def _period(problem: Problem, match: re.Match[str]) -> When:
    """Where the file numbers no periods, a period is a five-minute slot, as in its solutions."""
    days, starts = _day(problem, match), problem.periods or range(SLOTS_PER_DAY)
    if hours := re.fullmatch(HOURS, match["period"]):
        start, end = (60 * int(hours[k]) + int(hours[k + 1]) for k in (1, 3))
        return When(days=days, start=start // SLOT_MINUTES, end=-(-end // SLOT_MINUTES))
    if (period := int(match["period"])) >= len(starts):
        raise InputError(f"There is no period {period}", f"Use 0 to {len(starts) - 1}.")
    length = period_length(len(starts)) if problem.periods else 1
    return When(days=days, start=starts[period], end=starts[period] + length)


OPTIONS: dict[str, tuple[str, str, Callable[[Problem, re.Match[str]], Disruption]]] = {
    "close-room": ("ROOM:DAY", f"(?P<room>.+):{DAY}", _closed_room),
    "close-period": ("DAY:PERIOD", f"{DAY}:{PERIOD}", _closed_period),
    "forbid": (
        "COURSE:ROOM:DAY:PERIOD",
        f"(?P<course>[^:]+):(?P<room>.+?):{DAY}:{PERIOD}",
        _forbidden,
    ),
    "no-overlap": ("C1,C2,..", ".+", _no_overlap),
}
