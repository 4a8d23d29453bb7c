"""Clock times and days of the week, as people write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

from solver import InputError
from solver.model.time import DAY_NAMES, SLOT_MINUTES, WHOLE_WEEK, bits, mask_of
from timetabling.exchange.spreadsheets.kinds import Kind, loose, quoted, suggest

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

MIDNIGHT = 24 * 60
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SETS_OF_DAYS = {"every day": WHOLE_WEEK, "daily": WHOLE_WEEK, "weekdays": 0b11111, "none": 0}
SETS_OF_DAYS |= {"all": WHOLE_WEEK, "weekend": 0b1100000, "weekends": 0b1100000}
LETTERS = {"m": 0, "tu": 1, "th": 3, "t": 1, "w": 2, "r": 3, "f": 4, "sa": 5, "su": 6}
_DAY_ZERO = re.compile(r"^(1899-12-3[01]|12/3[01]/1899|3[01][./]12[./]1899)[ t]")  # of a bare time
_CLOCK = re.compile(r"(\d\d?)(?:(?:[:.,]| ?h ?)?(\d\d)(?::00)?)? ?(?:h|([ap])\.? ?m?\.?)?")


def plain(text: str) -> str:
    return re.sub("[\N{EN DASH}\N{EM DASH}]", "-", loose(text))


def runs(numbers: Iterable[int]) -> list[list[int]]:
    grouped = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in grouped]


def _minutes(text: str) -> int | None:
    text = text if text.isdecimal() else loose(text)
    text = _DAY_ZERO.sub("", text)
    if re.fullmatch(r"0[.,]\d{3,}", text):  # a spreadsheet's time that has lost its format
        return round(float(text.replace(",", ".")) * MIDNIGHT)
    if re.fullmatch(r"0[.,](?!00)\d+", text):
        return None
    # As a number, 9.30 loses its zero. Only 9.5 could also be a number of hours.
    text = re.sub(r"^(\d\d?[.,][0-4])$", r"\g<1>0", text)
    if not (
        match := _CLOCK.fullmatch({"noon": "12", "12 noon": "12", "midnight": "0"}.get(text, text))
    ):
        return None
    hours, minutes = int(match[1]), int(match[2] or 0)
    if minutes >= 60 or (match[3] and not 1 <= hours <= 12):
        return None
    return 60 * (hours % 12 + 12 * (match[3] == "p") if match[3] else hours) + minutes


def _clock(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02d}"


def _not_a_time(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not a clear time of day", "Write it like 9:30 or 14:00.")


class Start(Kind):
    """A slot."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        minutes = _minutes(text)
        if minutes is None or minutes >= MIDNIGHT:
            raise _not_a_time(text)
        slot, rest = divmod(minutes, SLOT_MINUTES)
        if rest:
            remedy = f"Did you mean {self.write(slot, book)}?"
            raise InputError(f"{text} is not on a step of {SLOT_MINUTES} minutes", remedy)
        return slot

    def write(self, value: int, book: "Book") -> str:
        return _clock(value * SLOT_MINUTES)


class End(Kind):
    """Minutes from the start of the day. Problem files can run past midnight."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        minutes = _minutes(text)
        if minutes is None or minutes >= 2 * MIDNIGHT:
            raise _not_a_time(text)
        return minutes or MIDNIGHT

    def write(self, value: int, book: "Book") -> str:
        return _clock(value)


def _days_of(word: str) -> list[int]:
    stem = word.removesuffix("s")
    if named := [day for day, name in enumerate(DAYS) if len(stem) > 1 and name.startswith(stem)]:
        return named
    letters = re.findall("|".join(LETTERS), word)
    days = [LETTERS[letter] for letter in letters]
    if not word or "".join(letters) != word or days != sorted(set(days)):
        remedy = suggest(word, map(str.title, DAYS), "Write days like Mon Wed, or Mon-Fri.")
        raise InputError(f"{quoted(word)} is not a day of the week", remedy)
    return days


@dataclass(frozen=True)
class Days(Kind):
    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        if (words := plain(text)) in SETS_OF_DAYS:
            return SETS_OF_DAYS[words]
        days: list[int] = []
        for part in re.split(
            r"(?:[\s,;/&+.|]|\band\b)+", re.sub(r"\.? ?- ?| (?:to|thru|through) ", "-", words)
        ):
            ends = [_days_of(word) for word in part.split("-")] if part else []
            if len(ends) == 2:
                (*_, first), (last, *_) = ends
                days += ((first + step) % 7 for step in range((last - first) % 7))
            days += (day for end in ends for day in end)
        return mask_of(days or _days_of(words))

    def write(self, value: int, book: "Book") -> str:
        spans = ([DAY_NAMES[day] for day in run] for run in runs(bits(value)))
        return " ".join(f"{s[0]}-{s[-1]}" if s[2:] else " ".join(s) for s in spans) or "none"
