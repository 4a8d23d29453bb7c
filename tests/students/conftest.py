from datetime import datetime, timedelta

import pytest

from tests.curricula import curriculum, row
from tests.students import school
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.students import handbook
from timetabling.exchange import import_term
from timetabling.models import Term
from timetabling.serving.store import store


@pytest.fixture
def clock(monkeypatch):
    """`clock("2027-03-22 08:00")` sets the time, in UTC. It then ticks at each reading."""
    now = []

    def read():
        now[0] += timedelta(microseconds=1)
        return now[0]

    def set_to(text):
        now[:] = [datetime.fromisoformat(f"{text}Z")]

    set_to("2027-03-20 12:00")
    monkeypatch.setattr("django.utils.timezone.now", read)
    yield set_to
    # Every test publishes at the same moment, and ids are used again.
    store.open()
    handbook._handbooks.clear()


class Site:
    def __init__(self):
        pk = import_term(school.files(), "Spring").timetables[0].term_id
        first, holiday = school.FIRST_DAY, school.FIRST_DAY + timedelta(days=7)
        dates = {"starts_on": first, "ends_on": first + timedelta(days=20)}
        Term.objects.filter(pk=pk).update(time_zone="Europe/Prague", **dates)
        self.term = term = Term.objects.get(pk=pk)
        term.holidays.create(name="Easter Monday", starts_on=holiday, ends_on=holiday)
        rows = row("1"), row("2"), row("3", "50%", role="elective")
        self.year = curriculum(term, *rows, name="Science").classifications.get().pk
        self.classes = dict(term.classes.values_list("name", "pk"))
        self.courses = dict(term.offerings.values_list("name", "pk"))
        self.url = f"/timetables/{pk}/"
        self.maths = f"{self.url}course/{self.courses['Mathematics']}/"
        self.publish()

    def publish(self, **changes):
        version = build_problem(self.term).save(school.timetable(**changes))
        return publish_timetable(version, accept_faults=True)


@pytest.fixture
def site(db, clock):
    return Site()
