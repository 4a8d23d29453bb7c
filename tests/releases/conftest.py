from datetime import date

import pytest

from tests import college
from timetabling.domain.dated import today as clock
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable


@pytest.fixture(autouse=True)
def before_the_term(monkeypatch):
    """During a term, publishing and solving keep its past."""
    monkeypatch.setattr(clock, "today_in", lambda _: date(2020, 1, 1))


@pytest.fixture
def term(draft):
    """Two weeks in Prague, between which the clocks go forward."""
    term = draft.term
    term.starts_on, term.ends_on = date(2027, 3, 22), date(2027, 4, 4)
    term.time_zone = "Europe/Prague"
    term.save()
    return term


@pytest.fixture
def first(term, draft):
    return publish_timetable(draft)


@pytest.fixture
def version_with(term):
    return lambda **moves: build_problem(term).save(college.draft_with(**moves), "Moved")


@pytest.fixture
def republish(version_with):
    """`republish(algebra=None)` publishes the draft with that difference."""
    return lambda **moves: publish_timetable(version_with(**moves), accept_faults=True)
