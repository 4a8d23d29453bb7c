"""Slots and masks as clock times, days and dates, and back."""

import re
from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solver.model.time import SLOT_MINUTES, SLOTS_PER_HOUR, bits, clock, mask_of, runs
from solver.rules.kind import duration
from timetabling.domain.sheets.week_names import DASH
from timetabling.models import Term

_CLOCK = re.compile(r"([0-3]?[0-9]|4[0-7])(?:[:.]([0-5][0-9]))? ?([ap]m)?", re.IGNORECASE)
_LENGTH = re.compile(r"(?:(\d{1,3}(?:[.,]\d{1,2})?) ?(?:h[a-z]*|:))? ?(?:(\d{1,4}) ?(m[a-z]*)?)?")


def slot_of(text: str) -> int:
    """Hours may pass 24, as the ends of some imported times do."""
    match = _CLOCK.fullmatch(text.strip())
    if not match or (match[3] and not 1 <= int(match[1]) <= 12):
        raise ValidationError(_("“%s” is not a time of day. Write it like 9:30 or 14:00.") % text)
    hours, minutes = int(match[1]), int(match[2] or 0)
    if minutes % SLOT_MINUTES:
        raise ValidationError(_("%s cannot be used. Times go in steps of five minutes.") % text)
    if match[3]:
        hours = hours % 12 + 12 * (match[3].lower() == "pm")
    return hours * SLOTS_PER_HOUR + minutes // SLOT_MINUTES


def length_of(text: str) -> int:
    match = _LENGTH.fullmatch(text.lower())
    if text == "0":
        return 0
    if not match or not (match[1] or match[3]):
        raise ValidationError(_("Give hours or minutes, like 2 h, 45 min or 1 h 30 min."))
    minutes = round(60 * float((match[1] or "0").replace(",", "."))) + int(match[2] or 0)
    if minutes % SLOT_MINUTES:
        raise ValidationError(_("Use steps of five minutes."))
    return minutes // SLOT_MINUTES


def amount_of(unit: str, text: str) -> int:
    """A rule's parameter."""
    if unit != "count":
        return slot_of(text) if unit == "clock" else length_of(text)
    if not re.fullmatch("[0-9]{1,9}", text):
        raise ValidationError(_("Give a whole number."))
    return int(text)


def amount_words(unit: str, value: int) -> str:
    if unit == "count":
        return str(value)
    return clock(value) if unit == "clock" else duration(value)


def day_words(days: int) -> str:
    names = ([str(WEEKDAYS_ABBR[day]) for day in run] for run in runs(bits(days)))
    return " ".join(f"{run[0]}{DASH}{run[-1]}" if run[2:] else " ".join(run) for run in names)


def span_words(start: int, end: int) -> str:
    return f"{clock(start)}{DASH}{clock(end)}"


def dates_in(term: Term, mask: int) -> list[date]:
    return [term.date_of(day) for day in bits(mask)]


def date_words(term: Term, mask: int) -> str:
    ends = (dict.fromkeys((run[0], run[-1])) for run in runs(bits(mask)))
    return ", ".join(DASH.join(date_format(term.date_of(d), "j M") for d in pair) for pair in ends)


def mask_of_dates(term: Term, dates: Iterable[date], known: int = 0) -> int:
    """Dates outside the term's weeks are refused, unless they are `known`: stored already."""
    days = [(day - term.first_monday).days for day in dates]
    for day in days:
        if day < 0 or (day >= 7 * term.weeks and not known >> day & 1):
            message = _("%(day)s is outside the term. Choose from %(first)s to %(last)s.")
            named = {"day": term.date_of(day), "first": term.starts_on, "last": term.ends_on}
            raise ValidationError(message % named)
    return mask_of(days)
