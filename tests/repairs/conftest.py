"""A term of four weeks from Monday 1 March 2027, with a sound version.

Maths meets Mon/Wed at 9 in the Hall, and Art on Tuesdays at 9 in the Studio. Only Maths fits the
Annex, and each can take some other times.
"""

from dataclasses import replace
from datetime import date

import pytest

import solver
from solver import Class, Placement, Request, RoomOption, Student, TimeOption
from tests import college
from timetabling.domain.dated import today as clock
from timetabling.domain.jobs import pulse
from timetabling.domain.repairs.running import run_repair
from timetabling.exchange import import_term
from timetabling.models import Term, Timetable

HALL, STUDIO, ANNEX = range(3)
MON, TUE, WED, THU = 1, 2, 4, 8


def at(days, hour):
    return college.at(days, hour, (0, 1, 2, 3))


def _class(key, name, times, rooms):
    options = tuple(TimeOption(time, 9 * penalty) for penalty, time in enumerate(times))
    rooms = tuple(RoomOption(room, penalty) for penalty, room in enumerate(rooms))
    return Class(key, name, times=options, rooms=rooms, limit=10)


CLASSES = (
    replace(
        _class("1", "Maths", [at(MON | WED, 9), at(TUE | THU, 14)], [HALL, ANNEX]), instructors=(0,)
    ),
    _class("2", "Art", [at(TUE, 9), at(TUE, 14)], [STUDIO, HALL]),
)
PROBLEM = solver.Problem(
    name="school",
    weeks=4,
    classes=CLASSES,
    rooms=tuple(
        solver.Room(str(key), name, capacity=seats)
        for key, (name, seats) in enumerate([("Hall", 40), ("Studio", 15), ("Annex", 20)], 1)
    ),
    courses=tuple(
        replace(course, name=item.name)
        for course, item in zip(college.PROBLEM.courses, CLASSES, strict=False)
    ),
    instructors=(solver.Instructor("1", "Dr Oak"),),
    students=(Student("1", "Zoë", requests=(Request(0),)),),
)


@pytest.fixture
def before_the_term(monkeypatch):
    """During a term, publishing and solving keep its past."""
    monkeypatch.setattr(clock, "today_in", lambda _: date(2020, 1, 1))


@pytest.fixture
def version(db):
    places = tuple(Placement(item.times[0].time, (item.rooms[0].room,)) for item in CLASSES)
    solution = solver.write_solution(PROBLEM, solver.Timetable(places, ((0,),)), "itc2019")
    files = [("school.xml", college.problem_file(PROBLEM)), ("draft.xml", solution)]
    made = import_term(files, "School").timetables[0]
    Term.objects.update(starts_on=date(2027, 3, 1), ends_on=date(2027, 3, 28), time_zone="UTC")
    return Timetable.objects.get(pk=made.pk)


class Api:
    def __init__(self, client, term):
        self.client = client
        rows = (*term.rooms.all(), *term.classes.all(), *term.instructors.all())
        self.id = {row.name: row.pk for row in rows}

    def post(self, path, status=201, **body):
        response = self.client.post(f"/api/{path}/", body, "application/json")
        assert response.status_code == status, response.content
        return response.json()

    def read(self, job):
        return self.client.get(f"/api/repairs/{job['id']}/").json()

    def repair(self, version, *happenings, since=None, extra_changes=0):
        body = {"happenings": happenings, "since": since, "extra_changes": extra_changes}
        job = self.post("repairs", version=version.pk, **body)
        run_repair(job["id"])
        job = self.read(job)
        assert (job["state"], job["error"]) == ("done", "")
        return job

    def apply(self, job, point=0):
        made = self.post(f"repairs/{job['id']}/apply", key=job["points"][point]["key"])
        return Timetable.objects.get(pk=made["version"])

    def repaired(self, version, *happenings, **options):
        return self.apply(self.repair(version, *happenings, **options))

    def away(self, first):
        return {"kind": "instructor-away", "instructor": self.id["Dr Oak"], "first": first}

    def closed(self, room, **when):
        return {"kind": "room-closed", "room": self.id[room], **when}


@pytest.fixture
def api(admin_client, version, monkeypatch):
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)  # the test holds the database
    return Api(admin_client, version.term)
