"""Synthetic terms in the database, such as a small faculty to try the product on."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from timetabling.snapshot.calendar import monday_of
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY, Shape

if TYPE_CHECKING:
    from timetabling.models import Term

DEMO_NAME = "Demo faculty (synthetic)"
DEMO_SCALE = 1 / 6


def load_demo_term() -> "Term":
    return load_term(DEMO_NAME, FACULTY, DEMO_SCALE, seed=0)


def load_term(name: str, shape: Shape, scale: float, seed: int) -> "Term":
    """Store a synthetic term, unsolved, as one that began this week."""
    # Imported here because `termplan generate` uses this package without Django.
    from django.conf import settings

    from timetabling.models import Term
    from timetabling.storage.writing import name_taken, store_snapshot

    if Term.objects.filter(name=name).exists():
        raise name_taken(name)
    term = generate_term(shape, scale, seed, first_monday=monday_of(date.today())).term
    stored = replace(term, name=name, source_name=term.name, time_zone=settings.TIME_ZONE)
    return store_snapshot(stored)
