"""A planner at a site whose workers are real. The test's own process stands in for its server."""

from unittest import mock
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.models import User
from django.db import connections
from django.db.backends.postgresql.base import DatabaseWrapper
from django.test import Client
from django.urls import reverse

from timetabling.models import Checkpoint, Class, Enrollment, LiveWorker, Placement, SolveJob
from timetabling.snapshot.calendar import next_semester_start
from timetabling.synthetic.demo import load_term
from timetabling.synthetic.shapes import FACULTY

JSON = "application/json"


class Planner:
    def __init__(self, site):
        self.site, self.client = site, Client()
        admin = User.objects.create_superuser("admin")
        self.client.force_login(admin, "django.contrib.auth.backends.ModelBackend")
        with mock.patch("timetabling.synthetic.demo.monday_of", next_semester_start):
            self.term = load_term("Faculty", FACULTY, 0.1, seed=0)  # the same on any weekday
        student = self.term.students.create(code="real", name="A real student")
        student.demands.create(offering=self.term.offerings.first())

    def workers(self, count):
        started = [self.site.worker("long", wait=False) for _ in range(count)]
        for worker in started:
            worker.wait_for(LiveWorker.objects.filter(pid=worker.pid).exists)
        return started

    def solve(self, **options):
        answer = self.client.post(
            "/api/solves/", {"term": self.term.pk, "threads": 1} | options, JSON
        )
        assert answer.status_code == 201, answer.text
        self.job = SolveJob.objects.get(pk=answer.json()["id"])

    def read(self):
        return self.client.get(f"/api/solves/{self.job.pk}/").json()

    def page(self):
        return self.client.get(reverse("solve", args=[self.job.pk])).text

    def wait_for(self, **wanted):
        """The solve as the API gives it, once it has these values."""

        def matching():
            job = self.read()
            if wanted.items() <= job.items():
                return job
            assert not job["finished_at"], job | {"progress": job["progress"][-1:]}

        return self.site.wait_until(matching)

    def saved(self, kind=Checkpoint.Kind.BEST, **wanted):
        rows = self.job.checkpoints.filter(kind=kind, **wanted)
        return self.site.wait_until(rows.first)

    def stop(self):
        assert self.client.post(f"/api/solves/{self.job.pk}/stop/").status_code == 200

    def delete(self, plural, row):
        return self.client.delete(f"/api/{plural}/{row.pk}/")

    def delete_some_of_everything(self):
        """Returns the number of edits."""
        term, before = self.term, self.term.edits.count()
        leaves = term.classes.filter(children=None)
        doomed = {
            "rooms": term.rooms.order_by("-capacity").last,
            "classes": leaves.first,
            "courses": term.offerings.last,
            "students": term.students.filter(generated=False).first,
            "instructors": term.instructors.first,
            "date-patterns": term.date_patterns.last,
            "time-patterns": term.time_patterns.last,
        }
        for plural, find in doomed.items():
            answer = self.delete(plural, find())
            assert answer.status_code in (200, 204), (plural, answer.text)
        return term.edits.count() - before

    def check_version(self, pk, *, edits):
        """It refers to this term's rows alone, its pages open, and it tells of the edits."""
        placements = Placement.objects.filter(timetable=pk)
        assert placements.count() > 0.9 * Class.objects.count()
        assert Enrollment.objects.filter(timetable=pk).exists()
        assert self.term.timetables.filter(solve=self.job).count() == 1
        page = self.client.get(reverse("version", args=[pk])).text
        assert ("data has changed" in page) == ("data has changed" in self.page()) == bool(edits)
        assert self.client.get(f"/api/versions/{pk}/edits-since/").json()["count"] == edits
        assert not Checkpoint.objects.exists()


@pytest.fixture
def planner(site, django_db_blocker):
    usual, address = connections["default"], urlsplit(site.database_url)
    there = {"ENGINE": "django.db.backends.postgresql", "NAME": address.path[1:], "OPTIONS": {}}
    there |= {"HOST": address.hostname, "PORT": address.port, "USER": address.username}
    connections["default"] = DatabaseWrapper(usual.settings_dict | there | {"CONN_MAX_AGE": None})
    try:
        with django_db_blocker.unblock():
            yield Planner(site)
    finally:
        connections["default"].close()
        connections["default"] = usual
