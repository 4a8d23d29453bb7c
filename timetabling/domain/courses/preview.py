"""What a plan will make, in words."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import Max, Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.model.time import clock
from timetabling.domain.courses.attendance import deal
from timetabling.domain.courses.patterns import Patterns, days_covered
from timetabling.domain.courses.teaching import Plan, Teaching
from timetabling.domain.wishes.words import day_words
from timetabling.models import Cohort, Offering, TimePattern
from timetabling.snapshot.term import grouped


class Outlook(NamedTuple):
    name: str
    classes: int
    sentences: list[str]
    warnings: list[str]


def preview(course: Offering, plan: Plan) -> list[Outlook]:
    patterns = Patterns(course.term)
    outlooks = []
    for kind in plan.teaching:
        groups, pattern = kind.groups(plan.students), patterns.time_pattern(kind)
        weeks = _(" or ").join(map(str, patterns.date_patterns(kind)))
        sentences = [
            f"{summary(kind, plan.students)}.",
            _times(pattern),
            *([_("Weeks: %s.") % weeks] if weeks else []),
            *_teachers(kind, groups),
            *_cohorts(plan.cohorts, groups),
        ]
        warnings = [*_no_room(course, kind, plan.students), *_no_time(kind, groups, pattern)]
        outlooks.append(Outlook(kind.name, groups * kind.classes_per_group, sentences, warnings))
    return outlooks


def summary(kind: Teaching, students: int) -> str:
    groups = kind.groups(students)
    who = ngettext(
        "%(groups)d group of up to %(limit)d", "%(groups)d groups of up to %(limit)d", groups
    ) % {"groups": groups, "limit": kind.limit(students)}
    if kind.meetings == 1:
        when = _("%(who)s, meeting once a week for %(minutes)d minutes")
    elif kind.same_time:
        when = _(
            "%(who)s, meeting %(count)d times a week for %(minutes)d minutes, at the same time"
        )
    else:
        when = _(
            "%(who)s, meeting %(count)d times a week for %(minutes)d minutes,"
            " on different days, each at its own time"
        )
    return when % {"who": who, "count": kind.meetings, "minutes": kind.minutes}


def _times(pattern: TimePattern) -> str:
    if pattern.pk:
        words = _("Uses the time pattern %(name)s: %(minutes)d minutes and a break of %(pause)d,")
    else:
        words = _("Adds the time pattern %(name)s: %(minutes)d minutes and a break of %(pause)d,")
    single = all(days.bit_count() == 1 for days in pattern.day_sets)
    sets = map(day_words, [days_covered(pattern)] if single else pattern.day_sets)
    return f"{words} {_('on %(days)s, starting from %(first)s to %(last)s.')}" % {
        "name": pattern,
        "minutes": pattern.minutes,
        "pause": pattern.break_minutes,
        "days": _(" or ").join(sets),
        "first": clock(min(pattern.starts)),
        "last": clock(max(pattern.starts)),
    }


def _teachers(kind: Teaching, groups: int) -> Iterator[str]:
    names = ", ".join(map(str, kind.instructors))
    if groups > 1 and len(kind.instructors) > 1:
        yield _("These take the groups in turn: %s.") % names
    elif names:
        yield _("Taught by %s.") % names
    if not kind.room_count:
        yield _("Needs no room.")
    elif kind.features:
        yield _("Its room must have: %s.") % ", ".join(map(str, kind.features))


def _cohorts(cohorts: Sequence[Cohort], groups: int) -> Iterator[str]:
    if groups == 1:
        yield from [_("Attended by %s.") % ", ".join(map(str, cohorts))] if cohorts else []
        return
    pairs = ((c, n) for n, dealt in enumerate(deal(cohorts, groups), 1) for c in dealt)
    for cohort, own in grouped(pairs, lambda pair: pair[0]).items():
        values = {"cohort": cohort, "first": own[0][1], "last": own[-1][1]}
        if len(own) == 1:
            yield _("%(cohort)s attends group %(first)d.") % values
        else:
            words = _(
                "%(cohort)s is divided among groups %(first)d to %(last)d, which will clash"
                " neither with its other classes nor with each other."
            )
            yield words % values


def _no_room(course: Offering, kind: Teaching, students: int) -> Iterator[str]:
    if not kind.room_count:
        return
    rooms = course.term.rooms.all()
    usable = rooms.filter(Q(departments=None) | Q(departments=course.department))
    equipped = usable
    for feature in kind.features:
        equipped = equipped.filter(features=feature)
    seats = equipped.aggregate(most=Max("capacity"))["most"]
    if seats is None and usable.exists():
        yield _("No room open to it has these features. Add them to a room.")
    elif seats is None and rooms.exists():
        yield _("Every room is kept for other departments. Choose the course's department.")
    elif seats is None:
        yield _("The term has no rooms yet.")
    elif kind.limit(students) > seats:
        words = _("The largest room open to it has %d seats. Make smaller groups, or add a room.")
        yield words % seats


def _no_time(kind: Teaching, groups: int, pattern: TimePattern) -> Iterator[str]:
    if kind.instructors and not kind.every_other_week and len(kind.date_patterns) < 2:
        busiest = math.ceil(groups / len(kind.instructors)) * kind.meetings
        if busiest > days_covered(pattern).bit_count() * len(pattern.starts):
            yield _("One instructor would have more meetings than the week holds. Name more.")
