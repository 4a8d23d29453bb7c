"""Terms with a row for every route, and with their jobs done."""

import re

from tests.access.walking import routes
from tests.fuzzing import specimens
from timetabling import models as m
from timetabling.domain.checks.diagnosing import run_diagnosis
from timetabling.domain.curricula.enrolling import run_enrolling
from timetabling.domain.phased.running import run_step
from timetabling.domain.repairs.running import run_repair
from timetabling.domain.solves.running import run_solve
from timetabling.domain.studies.running import run_study
from timetabling.exchange.spreadsheets import import_spreadsheets

RUNNERS = {
    m.SolveJob: run_solve,
    m.RepairJob: run_repair,
    m.StudyJob: run_study,
    m.Diagnosis: run_diagnosis,
    m.EnrollJob: run_enrolling,
}


def run_jobs():
    m.StudyTimetable.objects.all().delete()
    for kind, run in RUNNERS.items():
        for job in kind.objects.filter(state="queued"):
            if hasattr(job, "seconds"):
                kind.objects.update(seconds=1)
            run(job.pk)
            job.refresh_from_db()
            assert job.state == "done", job.error


def add_school():
    files = [("school.xlsx", specimens.fixture("school.xlsx"))]
    return import_spreadsheets(files, "School").term


def add_teachers():
    return import_spreadsheets(specimens.FOLDER, "Teachers").term


def run_phases(client, term):
    for step in ("align", "plan", "allocate"):
        body = {"term": term.pk, "step": step, "seconds": 1}
        run_step(client.post("/api/phased-jobs/", body, "application/json").json()["id"])
    assert set(term.phased_jobs.values_list("state", flat=True)) == {"done"}


def starts_of(school, teachers):
    """The pages that have more to show for these terms."""
    owners = {r"terms/ID/school/": school, r"terms/ID/(phased/|subject-|.*-students/)": teachers}
    return [
        "/" + path.format(pk=term.pk)
        for route, path, methods in routes()
        for pattern, term in owners.items()
        if "get" in methods and re.match(pattern, route) and route.count("ID") == 1
    ]
