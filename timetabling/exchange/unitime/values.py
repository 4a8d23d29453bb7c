"""Names, days, clock times and dates as UniTime writes them."""

import re
from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache

from django.utils.translation import gettext as _

from solver import InputError
from solver.formats import xml
from solver.formats.xml import Element
from solver.model.time import SLOT_MINUTES, bits, mask_of

DAY_MINUTES = 24 * 60
DAY_CODES = ("M", "T", "W", "Th", "F", "S", "Su")
YEARS = (1900, 2200)
_DAYS = {code.upper(): day for day, code in enumerate(DAY_CODES)} | {"R": 3, "U": 6}
_DAY = re.compile("T[hH]|Su|[MTWRFSU]")  # case counts: SU is the weekend, and Fr is no day
_CLOCK = re.compile(r"(\d{1,2})[:.]?(\d\d)(?::00)? ?(?:([AP])M?)?")
_DATE_FIELDS = {"yyyy": "%Y", "y": "%Y", "yy": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m"}
_DATE_FIELDS |= {"M": "%m", "dd": "%d", "d": "%d", "EEEE": "%A", "EEE": "%a"}


def words(element: Element, *names: str) -> str:
    """Those of the attributes that are given, joined by single spaces."""
    return " ".join(word for name in names for word in element.get(name, "").split())


def first(element: Element, *names: str) -> str:
    return next((value for name in names if (value := words(element, name))), "")


def needed(element: Element, *names: str) -> str:
    return " ".join(word for name in names for word in xml.text(element, name).split())


def refuse(element: Element, name: str, remedy: str) -> InputError:
    return xml.fail(element, f'<{element.tag}> has {name}="{element.get(name, "")[:40]}"', remedy)


def days(element: Element, name: str) -> int:
    written = re.sub(r"[\s,]", "", xml.text(element, name))
    codes = _DAY.findall(written)
    if not codes or "".join(codes) != written:
        raise refuse(element, name, _("Use M, T, W, Th, F, S and Su, as in MWF."))
    return mask_of(_DAYS[code.upper()] for code in codes)


def write_days(mask: int) -> str:
    return "".join(DAY_CODES[day] for day in bits(mask))


def minutes(element: Element, name: str, latest: int = DAY_MINUTES) -> int:
    """Since midnight. The forms cannot be mistaken for one another, so timeFormat is not needed."""
    match = _CLOCK.fullmatch(needed(element, name).upper())
    if match and int(match[2]) < 60 and not (match[3] and int(match[1]) > 12):
        hour = int(match[1]) % 12 + 12 * (match[3] == "P") if match[3] else int(match[1])
        if (total := hour * 60 + int(match[2])) <= latest:
            return total
    raise refuse(element, name, _("Write a time of day such as 0930."))


def start_slot(element: Element, name: str) -> int:
    return minutes(element, name, DAY_MINUTES - 1) // SLOT_MINUTES


def block(element: Element, start: str, end: str) -> tuple[int, int]:
    """A start and a length in slots. By default, and with an end of 0000, it runs to midnight."""
    begins = start_slot(element, start) if words(element, start) else 0
    ends = -(-((words(element, end) and minutes(element, end)) or DAY_MINUTES) // SLOT_MINUTES)
    if ends <= begins:
        raise refuse(element, end, _("Give an end that is after the start."))
    return begins, ends - begins


def write_clock(total: int) -> str:
    return "{:02d}{:02d}".format(*divmod(total, 60))


@lru_cache(maxsize=4096)
def _parse_date(written: str, java_format: str) -> date | None:
    fields = re.sub(r"([A-Za-z])\1*|%", lambda run: _DATE_FIELDS.get(run[0], "%%"), java_format)
    try:
        day = datetime.strptime(written, fields).date()
    except (ValueError, re.error):
        return None
    return day if YEARS[0] <= day.year <= YEARS[1] else None


def day(element: Element, name: str, near: date | None = None) -> date:
    """Older files give a month and a day, in the session's year or, if that is nearer, the next."""
    root, written = element.getroottree().getroot(), needed(element, name)
    declared = words(root, "dateFormat")
    for java_format in (declared, "yyyy/M/d", "yyyy-M-d"):
        if "y" in java_format and (found := _parse_date(written, java_format)):
            return found
    if "y" not in declared and words(root, "year"):
        year = xml.whole(root, "year", within=YEARS)
        dated = (_parse_date(f"{written} {y}", f"{declared or 'M/d'} y") for y in (year, year + 1))
        if candidates := [found for found in dated if found]:
            return min(candidates, key=lambda found: abs(found - (near or date.min)))
    remedy = _("Write a real date as %s, or correct the root's dateFormat.")
    raise refuse(element, name, remedy % (declared or "yyyy/M/d"))


def date_range(element: Element, near: date | None = None) -> tuple[date, date]:
    if words(element, "date"):
        return day(element, "date", near), day(element, "date", near)
    names = ("fromDate", "toDate") if words(element, "fromDate") else ("startDate", "endDate")
    start = day(element, names[0], near)
    end = day(element, names[1], start)
    if end < start:
        raise refuse(element, names[1], _("Give a last day that is not before the first."))
    return start, end


def write_date(value: date) -> str:
    return f"{value.year}/{value.month}/{value.day}"


def runs(mask: int) -> Iterator[tuple[int, int]]:
    """The first and the last position of each run of set bits."""
    return zip(bits(mask & ~(mask << 1)), bits(mask & ~(mask >> 1)), strict=True)
