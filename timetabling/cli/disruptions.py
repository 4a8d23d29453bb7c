"""Reading the disruptions that `termplan repair` is given."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver import Class, Course, InputError, Instructor, Problem, Room
from solver.formats.cbctt.reader import period_length
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, mask_of
from solver.repair import (
    ClassGrown,
    InstructorAway,
    NoOverlap,
    PeriodLost,
    PlacementForbidden,
    RoomClosed,
    When,
)
from solver.repair.disruptions import Restriction
from solver.scoring.wording import join

HOURS = r"(\d\d?):([0-5]\d)-(\d\d?):([0-5]\d)"
DAY, PERIOD = r"(?P<day>\d{1,9})", rf"(?P<period>\d{{1,9}}|{HOURS})"


def read_disruption(problem: Problem, option: str, text: str, dates: int | None) -> Restriction:
    """Errors name the option as it was typed."""
    shape, pattern, build = OPTIONS[option]
    try:
        if not (match := re.fullmatch(pattern, text.strip())):
            raise InputError("It cannot be read", f"Write it as {shape}, counting from 0.")
        return _on_dates(problem, build(problem, match), dates)
    except InputError as error:
        raise InputError(error.cause, error.remedy, file=f"--{option} {text}") from error


def read_date(problem: Problem, option: str, text: str) -> int:
    place = f"--{option} {text}"
    if not (match := re.fullmatch(r"(\d{1,9}):([0-6])", text.strip())):
        remedy = "Write a date as WEEK:DAY, counting from 0, with a day from 0 to 6."
        raise InputError("It cannot be read", remedy, file=place)
    if (week := int(match[1])) >= problem.weeks:
        raise InputError(f"There is no week {week}", f"Use 0 to {problem.weeks - 1}.", file=place)
    return 7 * week + int(match[2])


def read_dates(problem: Problem, texts: Sequence[str]) -> int | None:
    """Each text is a date, or the first and the last with a hyphen between them."""
    dates = 0
    for text in texts:
        ends = [read_date(problem, "dates", end) for end in text.split("-", 1)]
        if ends[-1] < ends[0]:
            cause, remedy = "It ends before it starts", "Put the earlier date first."
            raise InputError(cause, remedy, file=f"--dates {text}")
        dates |= mask_of(range(ends[0], ends[-1] + 1))
    return dates or None


def _on_dates(problem: Problem, disruption: Restriction, dates: int | None) -> Restriction:
    if isinstance(disruption, NoOverlap | ClassGrown):
        return replace(disruption, dates=dates)
    when = replace(disruption.when, dates=dates)
    if not when.time(problem.weeks).meetings:
        raise InputError("None of the --dates falls on that day", "Change the day or the dates.")
    return replace(disruption, when=when)


def _away(problem: Problem, match: re.Match[str]) -> Restriction:
    instructor = _find("instructor", match["instructor"], problem.instructors)
    return InstructorAway(instructor, When(days=_day(problem, match)))


def _grown(problem: Problem, match: re.Match[str]) -> Restriction:
    if not (size := int(match["size"])):
        raise InputError("A class cannot grow to no students", "Use 1 or more.")
    return ClassGrown(_find("class", match["class"], problem.classes), size)


def _closed_room(problem: Problem, match: re.Match[str]) -> Restriction:
    room = _find("room", match["room"], problem.rooms)
    return RoomClosed(room, When(days=_day(problem, match)))


def _closed_period(problem: Problem, match: re.Match[str]) -> Restriction:
    return PeriodLost(_period(problem, match))


def _forbidden(problem: Problem, match: re.Match[str]) -> Restriction:
    course = problem.courses[_find("course", match["course"], problem.courses)]
    room = _find("room", match["room"], problem.rooms)
    return PlacementForbidden(tuple(course.classes), room, _period(problem, match))


def _no_overlap(problem: Problem, match: re.Match[str]) -> Restriction:
    courses = {_find("course", name.strip(), problem.courses) for name in match[0].split(",")}
    if len(courses) < 2:
        raise InputError("It names only one course", "Name two or more, with commas between them.")
    return NoOverlap(tuple(sorted(courses)))


def _find(noun: str, wanted: str, parts: Sequence[Room | Course | Class | Instructor]) -> int:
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


OPTIONS: dict[str, tuple[str, str, Callable[[Problem, re.Match[str]], Restriction]]] = {
    "close-room": ("ROOM:DAY", f"(?P<room>.+):{DAY}", _closed_room),
    "close-period": ("DAY:PERIOD", f"{DAY}:{PERIOD}", _closed_period),
    "forbid": (
        "COURSE:ROOM:DAY:PERIOD",
        f"(?P<course>[^:]+):(?P<room>.+?):{DAY}:{PERIOD}",
        _forbidden,
    ),
    "no-overlap": ("C1,C2,..", ".+", _no_overlap),
    "away": ("INSTRUCTOR:DAY", f"(?P<instructor>.+):{DAY}", _away),
    "grow": ("CLASS:SIZE", r"(?P<class>.+):(?P<size>\d{1,9})", _grown),
}
