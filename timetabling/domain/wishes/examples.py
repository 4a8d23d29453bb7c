"""The tiny timetables that illustrate rules."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _

from solver.model.time import DAY_NAMES
from timetabling.domain.wishes.words import day_words, slot_of, span_words

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

LETTERS = "ABCD"


class Meeting(NamedTuple):
    letter: str
    days: int
    start: int
    end: int
    room: int | None
    weeks: str  # "odd", "even", or empty for all

    @property
    def words(self) -> str:
        parts = [f"{day_words(self.days)} {span_words(self.start, self.end)}"]
        if self.room:
            parts.append(_("room %d") % self.room)
        if self.weeks:
            parts.append(_("odd weeks") if self.weeks == "odd" else _("even weeks"))
        return ", ".join(parts)


def _meeting(letter: str, text: str) -> Meeting:
    day, span, *rest = text.split()
    start, end = map(slot_of, span.split("-"))
    room = next((int(word[1:]) for word in rest if word.startswith("@")), None)
    weeks = next((word for word in rest if word.isalpha()), "")
    return Meeting(letter, 1 << DAY_NAMES.index(day), start, end, room, weeks)


def _timetable(text: str) -> list[Meeting]:
    return [_meeting(*pair) for pair in zip(LETTERS, text.split(", "), strict=False)]


@dataclass(frozen=True)
class Example:
    """Two timetables, written like "Mon 9-10 @1, Tue 9-10:30 odd", where @1 is room 1.

    `parameters` are the example's, and the ones that a new rule starts with.
    """

    keeping: str
    breaking: str
    parameters: tuple[int, ...] = ()
    note: "StrOrPromise" = ""

    @property
    def kept(self) -> list[Meeting]:
        return _timetable(self.keeping)

    @property
    def broken(self) -> list[Meeting]:
        return _timetable(self.breaking)
