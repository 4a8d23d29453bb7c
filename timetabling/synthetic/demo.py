"""A small faculty to try the product on."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from timetabling.snapshot.calendar import monday_of
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY

if TYPE_CHECKING:
    from timetabling.models import Term

DEMO_NAME = "Demo faculty (synthetic)"
DEMO_SCALE = 1 / 6


def load_demo_term() -> "Term":
    """Store the demo, unsolved, as a term that began this week."""
    # Imported here because `termplan generate` uses this package without Django.
    from django.conf import settings

    from timetabling.storage.writing import store_snapshot

    term = generate_term(FACULTY, DEMO_SCALE, seed=0, first_monday=monday_of(date.today())).term
    return store_snapshot(replace(term, name=DEMO_NAME, time_zone=settings.TIME_ZONE))
