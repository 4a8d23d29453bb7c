"""Naming the weeks in which a class meets."""

from functools import lru_cache

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.model.time import bits, runs

DASH = "\N{EN DASH}"


def week_words(dates: int, teaching_dates: int) -> str:
    """Name the weeks of these meetings, or say nothing if only holidays are left out."""
    numbers, possible = _weeks(dates, teaching_dates)
    if numbers == possible:
        return ""
    if len(numbers) > 1 and numbers == [n for n in possible if n % 2 == numbers[0] % 2]:
        return _("odd weeks") if numbers[0] % 2 else _("even weeks")
    spans = (f"{run[0]}{DASH}{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs(numbers))
    return ngettext("week %s", "weeks %s", len(numbers)) % ", ".join(spans)


@lru_cache(maxsize=4096)
def _weeks(dates: int, teaching_dates: int) -> tuple[list[int], list[int]]:
    """The weeks of these dates, and all those with teaching on their days."""
    weekdays = {day % 7 for day in bits(dates)}
    numbers = sorted({day // 7 + 1 for day in bits(dates)})
    possible = sorted({day // 7 + 1 for day in bits(teaching_dates) if day % 7 in weekdays})
    return numbers, possible
