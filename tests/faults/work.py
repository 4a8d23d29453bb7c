"""Jobs for a site to run. The functions without arguments are for `Site.call`."""

from django.contrib.auth.models import User

from tests import college, curricula
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.domain.curricula.enrolling import start_enrolling
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.repairs.running import start_repair
from timetabling.exchange import import_term
from timetabling.exchange.jobs import LONG_FROM_BYTES, start_import
from timetabling.models import Notice

PEOPLE = ["ann", "bob", "cyd"]


def queue_import():
    padded = college.problem_file() + b"\n" * LONG_FROM_BYTES
    start_import([("college.xml", padded)], name="Imported", apply=True)


def queue_short_jobs():
    """One of each kind, and a message for each of `PEOPLE`."""
    files = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]
    draft = import_term(files, "College").timetables[0]
    release = publish_timetable(draft)
    curricula.double_major(draft.term)
    for name in PEOPLE:
        user = User.objects.create_user(name, f"{name}@example.edu")
        Notice.objects.create(release=release, user=user, changes=[])
    start_diagnosis(draft.term, seconds=1)
    start_enrolling(draft.term)
    start_repair(draft, None, [], seconds=1)
    queue_import()
