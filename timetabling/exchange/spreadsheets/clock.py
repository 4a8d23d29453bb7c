"""Clock times and days of the week, as people write them."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from solver import InputError
from solver.model.time import DAY_NAMES, SLOT_MINUTES, WHOLE_WEEK, bits, clock_of, mask_of, runs
from solver.tables.clock import DAYS, MIDNIGHT, days_named, minutes_of
from timetabling.exchange.spreadsheets.kinds import Kind, loose, quoted, suggest

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

SETS_OF_DAYS = {"every day": WHOLE_WEEK, "daily": WHOLE_WEEK, "weekdays": 0b11111, "none": 0}
SETS_OF_DAYS |= {"all": WHOLE_WEEK, "weekend": 0b1100000, "weekends": 0b1100000}
LETTERS = {"m": 0, "tu": 1, "th": 3, "t": 1, "w": 2, "r": 3, "f": 4, "sa": 5, "su": 6}


def plain(text: str) -> str:
    return re.sub("[\N{EN DASH}\N{EM DASH}]", "-", loose(text))


def _not_a_time(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not a clear time of day", "Write it like 9:30 or 14:00.")


class Start(Kind):
    """A slot."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        minutes = minutes_of(text)
        if minutes is None or minutes >= MIDNIGHT:
            raise _not_a_time(text)
        slot, rest = divmod(minutes, SLOT_MINUTES)
        if rest:
            remedy = f"Did you mean {self.write(slot, book)}?"
            raise InputError(f"{text} is not on a step of {SLOT_MINUTES} minutes", remedy)
        return slot

    def write(self, value: int, book: "Book") -> str:
        return clock_of(value * SLOT_MINUTES)


class End(Kind):
    """Minutes from the start of the day. Problem files can run past midnight."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        minutes = minutes_of(text)
        if minutes is None or minutes >= 2 * MIDNIGHT:
            raise _not_a_time(text)
        return minutes or MIDNIGHT

    def write(self, value: int, book: "Book") -> str:
        return clock_of(value)


def _days_of(word: str) -> list[int]:
    if named := days_named(word):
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
