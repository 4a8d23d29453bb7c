"""What a planner says has happened. Rows are named by their ids."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db.models import TextChoices
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK
from solver.scoring.wording import join
from timetabling.domain.editing.validation import NOT_IN_TERM
from timetabling.domain.wishes.words import day_words, span_words
from timetabling.models import Term, Timetable
from timetabling.snapshot.calendar import dates_between

MOST_HAPPENINGS = 30


class Kind(TextChoices):
    ROOM_CLOSED = "room-closed", gettext_lazy("A room closes")
    INSTRUCTOR_AWAY = "instructor-away", gettext_lazy("An instructor is away")
    PERIOD_LOST = "period-lost", gettext_lazy("A period is lost")
    FORBIDDEN = "placement-forbidden", gettext_lazy("A placement is no longer allowed")
    NO_OVERLAP = "no-overlap", gettext_lazy("Courses must not overlap")
    GROWN = "class-grown", gettext_lazy("A class has grown")
    ADDED = "class-added", gettext_lazy("A class is added")


HOURS, DATES = ("days", "start", "end"), ("first", "last")
NEEDS = {
    Kind.ROOM_CLOSED: ("room",),
    Kind.INSTRUCTOR_AWAY: ("instructor",),
    Kind.PERIOD_LOST: (),
    Kind.FORBIDDEN: ("klass",),
    Kind.NO_OVERLAP: ("courses",),
    Kind.GROWN: ("klass", "size"),
    Kind.ADDED: ("klass",),
}
TAKES = {
    Kind.ROOM_CLOSED: (*DATES, *HOURS),
    Kind.INSTRUCTOR_AWAY: (*DATES, *HOURS),
    Kind.PERIOD_LOST: (*DATES, *HOURS),
    Kind.FORBIDDEN: ("room", *DATES, *HOURS),
    Kind.NO_OVERLAP: DATES,
    Kind.GROWN: DATES,
    Kind.ADDED: (),
}


@dataclass(frozen=True, kw_only=True)
class Happening:
    """Without `first` it is for the term. Without `last` it is for that one date."""

    kind: Kind
    room: int | None = None
    instructor: int | None = None
    klass: int | None = None
    courses: list[int] = field(default_factory=list)
    size: int | None = None
    days: int = WHOLE_WEEK
    start: int = 0
    end: int = SLOTS_PER_DAY
    first: date | None = None
    last: date | None = None
    words: str = ""

    @classmethod
    def read(cls, stored: dict[str, Any]) -> Self:
        dates = {name: stored[name] and date.fromisoformat(stored[name]) for name in DATES}
        fields: dict[str, Any] = {**stored, **dates, "kind": Kind(stored["kind"])}
        return cls(**fields)

    def stored(self) -> dict[str, Any]:
        days = {name: getattr(self, name) for name in DATES}
        return asdict(self) | {name: day and day.isoformat() for name, day in days.items()}

    @property
    def has_hours(self) -> bool:
        return (self.days, self.start, self.end) != (WHOLE_WEEK, 0, SLOTS_PER_DAY)

    def dates(self, term: Term) -> int | None:
        if self.first is None:
            return None
        return dates_between(term.starts_on, self.first, self.last or self.first)


def checked(one: Happening, version: Timetable, since: date | None) -> Happening:
    """With its `words`. A refusal names the field."""
    term, blank = version.term, Happening(kind=one.kind)
    for name in vars(blank):
        given = getattr(one, name) != getattr(blank, name)
        if name in NEEDS[one.kind] and not given:
            raise ValidationError({name: _("This field is required.")})
        if given and name not in ("words", *NEEDS[one.kind], *TAKES[one.kind]):
            raise ValidationError({name: _("Leave this out: it does not apply to this kind.")})
    for name, message in (*_wrong_times(one, term, since), *_wrong_subject(one, version)):
        raise ValidationError({name: message})
    return replace(one, words=f"{_what(one, term)} {_when(one)}".strip())


def _wrong_times(one: Happening, term: Term, since: date | None) -> Iterable[tuple[str, str]]:
    if not 0 <= one.start < one.end <= SLOTS_PER_DAY:
        yield "end", _("End after the start, and by 24:00.")
    if not one.days:
        yield "days", _("Choose at least one day.")
    if one.first is None:
        if one.last:
            yield "first", _("Give the first date too.")
        return
    last = one.last or one.first
    for name, day in zip(DATES, (one.first, last), strict=True):
        if not term.starts_on <= day <= term.ends_on:
            yield name, outside_words(term)
    if last < one.first:
        yield "last", _("The last date is before the first.")
    if since and last < since:
        yield "first", _("Meetings before %s are kept. Choose a later date.") % day_name(since)
    span = range(min(7, (last - one.first).days + 1))
    if not any(one.days >> (one.first.weekday() + n) % 7 & 1 for n in span):
        yield "days", _("None of the dates is on one of these days.")


def _wrong_subject(one: Happening, version: Timetable) -> Iterable[tuple[str, str]]:
    if one.kind == Kind.NO_OVERLAP and len(set(one.courses)) < max(2, len(one.courses)):
        yield "courses", _("Choose two or more different courses.")
    if one.kind == Kind.PERIOD_LOST and not (one.has_hours or one.first):
        yield "days", _("Say which days, hours or dates are lost.")
    if one.kind == Kind.FORBIDDEN and not (one.has_hours or one.first or one.room):
        yield "room", _("Say which room, days, hours or dates the class must avoid.")
    if one.kind == Kind.ADDED and version.placements.filter(klass=one.klass).exists():
        yield "klass", _("This version places that class. Add the new one to its course first.")


def outside_words(term: Term) -> str:
    span = {"first": day_name(term.starts_on), "last": day_name(term.ends_on)}
    return _("Choose a date in the term, from %(first)s to %(last)s.") % span


def day_name(day: date) -> str:
    return date_format(day, "D j M Y")


def _what(one: Happening, term: Term) -> str:
    def name(field: str, rows: Any, pk: int | None) -> str:
        if pk is not None and not (pk := rows.filter(pk=pk).first()):
            raise ValidationError({field: NOT_IN_TERM})
        return str(pk)

    names = {
        "room": name("room", term.rooms, one.room),
        "instructor": name("instructor", term.instructors, one.instructor),
        "class": name("klass", term.classes, one.klass),
        "courses": join([name("courses", term.offerings, pk) for pk in one.courses] or [""]),
        "size": one.size,
    }
    barred = _("%(class)s may not be in %(room)s") if one.room else _("%(class)s may not meet")
    return {
        Kind.ROOM_CLOSED: _("%(room)s is closed"),
        Kind.INSTRUCTOR_AWAY: _("%(instructor)s is away"),
        Kind.PERIOD_LOST: _("Nothing may meet"),
        Kind.FORBIDDEN: barred,
        Kind.NO_OVERLAP: _("%(courses)s must not overlap"),
        Kind.GROWN: _("%(class)s has %(size)s students"),
        Kind.ADDED: _("%(class)s is added"),
    }[one.kind] % names


def _when(one: Happening) -> str:
    parts = [day_words(one.days)] if one.days != WHOLE_WEEK else []
    if (one.start, one.end) != (0, SLOTS_PER_DAY):
        parts.append(span_words(one.start, one.end))
    if one.first and one.last not in (None, one.first):
        span = {"first": day_name(one.first), "last": day_name(one.last or one.first)}
        parts.append(_("from %(first)s to %(last)s") % span)
    elif one.first:
        parts.append(_("on %s") % day_name(one.first))
    elif one.kind != Kind.ADDED:
        parts.append(_("for the term"))
    return " ".join(parts)
