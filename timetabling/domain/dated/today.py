"""Where the past ends."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.utils import timezone

from timetabling.models import Sheet, Term


def date_in(place: Term | Sheet, moment: datetime) -> date:
    return moment.astimezone(ZoneInfo(place.time_zone)).date()


def today_in(place: Term | Sheet) -> date:
    return date_in(place, timezone.now())


def usual_since(term: Term) -> date | None:
    """Today, during the term."""
    today = today_in(term)
    return today if term.starts_on < today <= term.ends_on else None
