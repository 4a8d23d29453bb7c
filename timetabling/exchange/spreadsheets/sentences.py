"""A distribution rule as its sentence, such as "take at most 6 h a day"."""

import re
from difflib import get_close_matches
from itertools import count, repeat
from typing import TYPE_CHECKING

from solver import InputError
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from solver.rules import KINDS
from timetabling.exchange.spreadsheets.clock import Start
from timetabling.exchange.spreadsheets.kinds import Kind, loose, quoted

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

Meaning = tuple[str, tuple[int, ...]]  # a kind and its parameters
_AMOUNT = re.compile(
    r"(\d\d?(?:[:.]\d\d(?! ?h|\d)(?: ?[ap]m\b)?| ?[ap]m\b))"
    r"|(\d{1,6}(?:[.,]\d{1,6})?) ?h(?:ours?|rs?)?\b(?: ?(\d{1,6}) ?min(?:utes?|s)?\b)?"
    r"|(\d{1,7}) ?min(?:utes?|s)?\b|(\d{1,9})"
)


def _skeleton(text: str) -> str:
    """Without amounts, plurals, spaces and punctuation."""
    return re.sub(r"s\b|[\W_]", "", _AMOUNT.sub("", loose(text)))


def example_of(kind: str) -> str:
    usual = {"slots": repeat(12 if "clock" in KINDS[kind].units else 24), "clock": count(132, 36)}
    return KINDS[kind].words([next(usual.get(unit, repeat(3))) for unit in KINDS[kind].units])


class Sentence(Kind):
    """The kind's name will do too: MaxDays 3."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> Meaning:
        kinds = {_skeleton(words): kind for kind in KINDS for words in (kind, example_of(kind))}
        if (kind := kinds.get(_skeleton(text))) is None:
            remedy = "The template's Guide lists the rules."
            if close := get_close_matches(_skeleton(text[:200]), kinds, 1):
                remedy = f"Did you mean “{example_of(kinds[close[0]])}”?"
            raise InputError(f"There is no rule {quoted(text)}", remedy)
        units, numbers = [], []
        for clock, hours, rest, minutes, times in _AMOUNT.findall(loose(text)):
            if clock:
                units.append("clock")
                at_midnight = clock in ("24:00", "24.00")
                numbers.append(SLOTS_PER_DAY if at_midnight else Start().read(clock, book))
                continue
            length = round(60 * float(hours.replace(",", ".") or 0)) + int(rest or minutes or 0)
            if length % SLOT_MINUTES:
                raise InputError(f"{length} min cannot be used", "Use steps of five minutes.")
            units.append("count" if times else "slots")
            numbers.append(int(times) if times else length // SLOT_MINUTES)
        if units != [unit for unit in KINDS[kind].units if unit != "rooms"]:
            cause = f"The amounts in {quoted(text)} do not fit the rule"
            raise InputError(cause, f"Write it like “{example_of(kind)}”.")
        return kind, tuple(numbers)

    def write(self, value: Meaning, book: "Book") -> str:
        return KINDS[value[0]].words(value[1])
