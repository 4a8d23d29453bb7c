"""A class's listed times and rooms and its pin, with clock times and real dates."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from rest_framework import serializers

from solver.model import Time
from solver.model.time import SLOT_MINUTES, dates_of_weeks
from timetabling.api.fields import ClockField, DatesField, DaysField, Strict, related
from timetabling.domain.courses.options import LARGEST_PENALTY, make_time, pinnable_times
from timetabling.domain.courses.teaching import LONGEST
from timetabling.domain.wishes.words import mask_of_dates
from timetabling.models import Class, Room, Term

MOST_LISTED = 5000
PENALTY: dict[str, Any] = {
    "default": 0,
    "min_value": -LARGEST_PENALTY,
    "max_value": LARGEST_PENALTY,
}


class ListedTimeSerializer(Strict):
    days = DaysField(allow_empty=False)
    start = ClockField()
    minutes = serializers.IntegerField(min_value=1, max_value=2 * LONGEST)
    break_minutes = serializers.IntegerField(default=0, min_value=0, max_value=LONGEST)
    dates = DatesField(default=None, allow_null=True, help_text="Null: every week.")
    penalty = serializers.FloatField(**PENALTY)


class ListedTimesSerializer(Strict):
    times = serializers.ListField(child=ListedTimeSerializer(), max_length=MOST_LISTED)


class ListedRoomSerializer(Strict):
    room = related(Room)
    penalty = serializers.FloatField(**PENALTY)


class ListedRoomsSerializer(Strict):
    rooms = serializers.ListField(child=ListedRoomSerializer(), max_length=MOST_LISTED)


class ClassPinSerializer(Strict):
    """`minutes` and `dates` are needed only to tell two allowed times apart."""

    days = DaysField(allow_empty=False)
    start = ClockField()
    minutes = serializers.IntegerField(required=False)
    dates = DatesField(required=False, help_text="Dates on which it meets; one may be enough.")
    rooms = related(Room, many=True, default=list)
    committed = serializers.BooleanField(default=False, help_text="It is timetabled elsewhere.")


def _minutes(time: Time) -> int:
    return time.length * SLOT_MINUTES - time.break_minutes


def plain_time(term: Term, time: Time) -> dict[str, Any]:
    return {
        "days": time.days,
        "start": time.start,
        "minutes": _minutes(time),
        "break_minutes": time.break_minutes,
        "dates": None if time.dates == dates_of_weeks(range(term.weeks)) else time.dates,
    }


def time_given(term: Term, given: dict[str, Any]) -> Time:
    dates = None if given["dates"] is None else mask_of_dates(term, given["dates"])
    columns = {name: given[name] for name in ("days", "start", "minutes", "break_minutes")}
    return make_time(term, **columns, dates=dates)


def time_to_pin(klass: Class, given: dict[str, Any]) -> Time:
    dates = mask_of_dates(klass.term, given.get("dates", ()))
    found = [
        time
        for time in pinnable_times(klass)
        if (time.days, time.start) == (given["days"], given["start"])
        and given.get("minutes") in (None, _minutes(time))
        and not dates & ~time.meetings
    ]
    if not found:
        raise ValidationError(_("The class may not meet then. Choose an allowed time, or list it."))
    exact = [time for time in found if time.meetings == dates] or found
    if exact[1:]:
        raise ValidationError(_("Several of its times start then. Give the minutes or the dates."))
    return exact[0]
