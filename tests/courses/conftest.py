from datetime import date

import pytest

from tests import factories as f
from timetabling.domain.courses.short_path import add_teaching
from timetabling.domain.courses.teaching import Plan, Teaching
from timetabling.domain.terms.settings import create_term
from timetabling.models import Configuration, Offering


@pytest.fixture
def term(admin_user):
    """With the usual patterns, a hall and two small rooms."""
    dates = {"starts_on": date(2027, 9, 13), "ends_on": date(2027, 10, 8)}
    term = create_term(admin_user, name="Autumn", **dates)
    for code, seats in (("Hall", 120), ("A1", 30), ("A2", 30)):
        f.make_room(term, code, seats)
    return term


@pytest.fixture
def plan(term, admin_user):
    def make(*kinds, code="MAT", students=90, cohorts=(), **fields):
        target = Configuration(offering=Offering(term=term, code=code, **fields))
        teaching = [Teaching(**kind) for kind in kinds]
        return add_teaching(
            admin_user, target, Plan(students=students, teaching=teaching, cohorts=cohorts)
        )

    return make


@pytest.fixture
def course(term, plan):
    """Two lectures a week by Ada, and four seminars of 25."""
    ada = term.instructors.create(code="Ada")
    return plan(
        {"name": "Lecture", "hours": 3, "meetings": 2, "instructors": [ada]},
        {"name": "Seminar", "hours": 1, "group_size": 25},
    )
