"""The page on which times are painted."""

import math
from typing import Any

from django.db.models import F, Max, Min
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from frontend.views.common import Request, instructors_write
from frontend.views.wishes.brushes import brushes_for
from frontend.views.wishes.owners import owner_context
from solver.model.time import SLOT_MINUTES, SLOTS_PER_HOUR, clock, names_of_days
from timetabling.api.wishes.times import times_data
from timetabling.domain.access import is_staff, require_see
from timetabling.domain.editing.scope import term_of
from timetabling.domain.history import kind_of
from timetabling.domain.wishes.owners import Owner
from timetabling.domain.wishes.times import may_paint
from timetabling.models import Class, Instructor, ListedTime, Room, Subpart, Term, TimePattern
from timetabling.snapshot.times import pattern_length

OFFICE_HOURS = (8, 18)
WORDS = {
    "week": _("Every week"),
    "allDay": _("all day"),
    "free": _("nothing marked"),
    "barred": _("ruled out, because other times are required"),
    "none": _("Nothing yet."),
    "remove": _("Remove"),
    "unsaved": _("Not saved yet"),
    "saved": _("Saved"),
    "notSaved": _("Your changes are still here, but were not saved."),
    "offline": _("The server does not answer. Try again."),
    "overtaken": _(
        "Someone else has changed these times, so nothing was saved. "
        "You now see their version with your changes on top. Check it, and save again."
    ),
    "datesInOrder": _("The last day is before the first."),
    "timesInOrder": _("It must end after it starts."),
}


def _hours(term: Term) -> tuple[int, int]:
    """The hours in which the term's classes can meet."""
    spans = [(s, s + pattern_length(p)) for p in term.time_patterns.all() for s in p.starts]
    listed = ListedTime.objects.filter(klass__term=term)
    ends = listed.aggregate(first=Min("start"), last=Max(F("start") + F("length")))
    slots = [slot for span in (*spans, ends.values()) for slot in span if slot is not None]
    hours = [*OFFICE_HOURS, *(slot / SLOTS_PER_HOUR for slot in slots)]
    return math.floor(min(hours)), min(24, math.ceil(max(hours)))


def _patterns(owner: Owner) -> list[TimePattern]:
    """Those that the owner's classes follow, and any on which it has a preference."""
    if isinstance(owner, Room):
        return []
    classes = Class.objects.filter(pk=owner.pk) if isinstance(owner, Class) else owner.classes.all()
    subparts: Any = classes.filter(time_patterns=None).values("subpart")
    used = [
        TimePattern.objects.filter(class_set__in=classes),
        TimePattern.objects.filter(
            subpart_set__in=[owner] if isinstance(owner, Subpart) else subparts
        ),
        TimePattern.objects.filter(time_preferences__in=owner.time_preferences.all()),
    ]
    return list(dict.fromkeys(pattern for rows in used for pattern in rows))


def _pattern_data(pattern: TimePattern) -> dict[str, Any]:
    return {
        "id": pattern.pk,
        "name": str(pattern),
        "length": pattern_length(pattern) * SLOT_MINUTES,
        "days": [names_of_days(days) for days in pattern.day_sets],
        "starts": [clock(start) for start in sorted(pattern.starts)],
    }


def _render(request: Request, owner: Owner) -> HttpResponse:
    setup: dict[str, Any] = {
        "url": reverse(f"api:{kind_of(type(owner))}-times", args=[owner.pk]),
        "times": times_data(owner),
        "editable": may_paint(request.user, owner),
        "brushes": brushes_for(owner),
        "patterns": [_pattern_data(pattern) for pattern in _patterns(owner)],
        "hours": _hours(term_of(owner)),
        "days": list(WEEKDAYS_ABBR.values()),
        "words": WORDS,
    }
    frame = "terms/base.html" if is_staff(request.user) else "wishes/alone.html"
    tucked = any(b["offered"] and not b["shown"] for b in setup["brushes"])
    context = {
        "setup": setup,
        "tucked": tucked,
        "frame": frame,
        "dated": isinstance(owner, Room | Instructor),
    }
    return render(request, "wishes/times.html", owner_context(owner) | context)


@require_safe
@never_cache
def times(request: Request, pk: int, model: Any) -> HttpResponse:
    return _render(request, get_object_or_404(model, pk=pk))


@instructors_write
@require_safe
@never_cache
def instructor_times(request: Request, pk: int) -> HttpResponse:
    instructor = get_object_or_404(Instructor, pk=pk)
    require_see(request.user, instructor)
    return _render(request, instructor)
