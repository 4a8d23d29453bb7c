"""Dates, and sets of a term's days. A date that can be read in two ways is never guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from typing import TYPE_CHECKING

from solver import InputError
from solver.model.time import WHOLE_WEEK, bits, dates_of_weeks, runs
from timetabling.exchange.spreadsheets.clock import Days, plain
from timetabling.exchange.spreadsheets.kinds import Kind, quoted
from timetabling.snapshot.calendar import dates_between, monday_of

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
SERIAL_ZERO = date(1899, 12, 30)
YEARS = range(1950, 2200)
MOST_SINGLE_DATES = 3
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?|(\d\d)(\d\d))")
_NUMERIC = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)(?:\2 ?(\d{4}|\d\d))?\.?")
_WEEKS = re.compile(r"(weeks? ?)?(\d{1,3}(?: ?[-,] ?\d{1,3})*)(?(1)(?: (\D+))?)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(r"[ t]\d\d?:\d\d[\d:.]*( ?[ap]m|z|[+-]\d\d:\d\d)?$")


class AmbiguousDate(InputError):
    def __init__(self, text: str, readings: Iterable[date]) -> None:
        both = " or ".join(map(in_words, readings))
        remedy = "Say whether the day or the month comes first, or write it like 2027-03-04."
        super().__init__(f"{text} can be {both}", remedy)


def in_words(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1].title()} {day.year}"


def order_shown_by(cells: Iterable[str]) -> str:
    """Where some dates can only be read one way, and none only the other way."""
    shown = set()
    for cell in cells:
        for a, b in re.findall(r"(?<![\d/.-])(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d\d", cell):
            if (int(a) > 12) != (int(b) > 12):
                shown.add(DAY_FIRST if int(a) > 12 else MONTH_FIRST)
    return shown.pop() if len(shown) == 1 else ""


def _readings(text: str) -> list[tuple[str | None, int, int]]:
    """Each year, month and day that the text can mean, with the day first before the other."""
    if match := _YEAR_FIRST.fullmatch(text):
        return [(match[1], int(match[2] or match[4]), int(match[3] or match[5]))]
    if match := _NUMERIC.fullmatch(text):
        a, b = int(match[1]), int(match[3])
        return [(match[4], b, a), (match[4], a, b)]
    if re.fullmatch(r"\d{5}", text):
        day = SERIAL_ZERO + timedelta(days=int(text))
        return [(str(day.year), day.month, day.day)]
    words = re.findall("[a-z]{3,}", text)
    months = [n for n, name in enumerate(MONTHS, 1) if len(words) == 1 and name.startswith(*words)]
    numbers = sorted(re.findall(r"\d+", text[:40]), key=lambda digits: len(digits) > 2)
    is_span = re.search(r"\d ?(-|to|&) ?\d", text)  # 5-12 Oct is not in the year 2012
    if is_span or not months or len(numbers) not in (1, 2):
        return []
    return [(numbers[1] if numbers[1:] else None, months[0], int(numbers[0]))]


class Date(Kind):
    cell_type = "date"

    def __init__(self, needs_year: bool = False) -> None:
        self._needs_year = needs_year

    def read(self, text: str, book: "Book", scope: int | None = None) -> date:
        bare = text if text.isdecimal() else _TIME.sub("", _WEEKDAY.sub("", plain(text)))
        found = [day for reading in _readings(bare) for day in self._days(*reading, book)]
        if not found:
            raise InputError(f"{quoted(text)} is not a date", "Write it like 2027-03-04.")
        if len(set(found)) > 1 and not book.date_order:
            raise AmbiguousDate(text, found)
        return found[-1 if book.date_order == MONTH_FIRST else 0]

    def _days(self, year: str | None, month: int, day: int, book: "Book") -> list[date]:
        """Without a year, it is the one nearest to the term."""
        first, last = book.term.starts_on, book.term.ends_on
        years = [] if self._needs_year else [first.year, last.year]
        found = []
        for number in [int(year) + 2000 * (len(year) == 2)] if year else years:
            with suppress(ValueError, OverflowError):
                found += [date(number, month, day)] if number in YEARS else []
        return sorted(found, key=lambda one: max(first - one, one - last))[:1]


def _in_short(weeks: str) -> str:
    """`wk 1 to 3 and 5` is `week 1-3,5`."""
    if not (start := re.match(r"(weeks?|wks?\.?) ?", weeks)):
        return weeks
    rest = re.sub(r"(?<=\d) to (?=\d)", "-", weeks[start.end() :])
    return "week " + re.sub(r"(?<=\d),? (and|&) (?=\d)", ",", rest)


class Dates(Kind):
    """A mask of the term's days, written by week so that it moves with the term."""

    def _named(self, book: "Book") -> dict[str, int]:
        return {
            "every week": dates_of_weeks(range(book.weeks)),
            "odd weeks": dates_of_weeks(range(0, book.weeks, 2)),
            "never": 0,
            "even weeks": dates_of_weeks(range(1, book.weeks, 2)),
        }

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        named, mask = self._named(book), 0
        named |= {word: named[f"{word} weeks"] for word in ("odd", "even")}
        named |= dict.fromkeys(("all", "all weeks"), named["every week"])
        for part in filter(None, map(plain, re.split(r"[;|\n]", text))):
            if part in named:
                mask |= named[part]
            elif (weeks := _WEEKS.fullmatch(_in_short(part))) and not re.search(r"- ?\d+ ?-", part):
                mask |= self._weeks(weeks[2], weeks[3], book)
            else:
                for span in re.split(r",(?! ?\d{4}(?![-/.\d]))", part):
                    mask |= self._span(span.strip(), book)
        return mask

    def _weeks(self, spans: str, days: str | None, book: "Book") -> int:
        weeks: set[int] = set()
        for span in spans.split(","):
            ends = [int(end) for end in span.split("-")]
            if not 1 <= ends[0] <= ends[-1] <= book.last_week:
                cause = f"The term has no week {span.strip()}"
                raise InputError(cause, f"Use weeks 1 to {book.weeks}, or lengthen the term.")
            weeks.update(range(ends[0] - 1, ends[-1]))
        pattern = Days().read(days, book) if days else WHOLE_WEEK
        return sum(pattern << 7 * week for week in weeks)

    def _span(self, text: str, book: "Book") -> int:
        try:
            ends = [Date().read(end, book) for end in re.split(" to | - ", text, maxsplit=1)]
        except InputError as error:
            if not isinstance(error, AmbiguousDate):
                error.remedy = "Write weeks 1-6, 8 or odd weeks, or 2027-03-04 to 2027-03-06."
            raise
        monday = monday_of(book.term.starts_on)
        if not monday <= ends[0] <= ends[-1] < monday + timedelta(weeks=book.last_week):
            remedy = f"Use dates in order, from {book.term.starts_on} to {book.term.ends_on}."
            raise InputError(f"{quoted(text)} is not within the term", remedy)
        return dates_between(monday, ends[0], ends[-1])

    def write(self, value: int, book: "Book") -> str:
        if name := next((name for name, mask in self._named(book).items() if mask == value), ""):
            return name
        if value.bit_count() <= MOST_SINGLE_DATES:
            monday = monday_of(book.term.starts_on)
            return "; ".join(str(monday + timedelta(days=day)) for day in bits(value))
        weeks_of = defaultdict(list)
        for week in range(value.bit_length() // 7 + 1):
            if days := value >> 7 * week & WHOLE_WEEK:
                weeks_of[days].append(week + 1)
        parts = []
        for days, weeks in weeks_of.items():
            spans = ", ".join(f"{r[0]}-{r[-1]}" if r[1:] else str(r[0]) for r in runs(weeks))
            only = "" if days == WHOLE_WEEK else f" {Days().write(days, book)}"
            parts.append(f"{'weeks' if weeks[1:] else 'week'} {spans}{only}")
        return "; ".join(parts)
