"""Checkpoints and shared problems, within one process. See tests/faults for real workers."""

from dataclasses import fields

import pytest
from django.urls import reverse

import solver
from tests import college
from tests.solver.problems import random_problem
from timetabling.domain.jobs.lifecycle import shutting_down, stop_job
from timetabling.domain.problems import TermProblem
from timetabling.domain.solves.assignment import freeze, read_assignment, thaw
from timetabling.domain.solves.packing import pack, unpack
from timetabling.domain.solves.running import join_solve, run_solve
from timetabling.domain.solves.starting import start_solve
from timetabling.exchange import import_term
from timetabling.models import Checkpoint, SolveJob

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def term():
    """Its search does not end by itself."""
    term = import_term([("a.xml", college.problem_file(college.OVERFULL))], "Overfull").term
    term.classes.filter(department=None).update(department=term.departments.get(code="S"))
    return term


def run_until(job, event):
    """`event` happens as soon as the search has a timetable."""
    solve, happened = solver.solve, []

    def watched(*arguments, on_progress, **options):
        def report(progress):
            on_progress(progress)
            if not happened:
                happened.append(event())

        return solve(*arguments, on_progress=report, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver, "solve", watched)
        try:
            run_solve(job.pk)
        finally:
            shutting_down.clear()
    job.refresh_from_db()
    return job


def interrupted(term, **options):
    job = run_until(start_solve(term, seconds=3600, threads=1, **options), shutting_down.set)
    assert job.state == "queued"
    return job


@pytest.mark.parametrize("seed", range(5))
def test_a_problem_survives_packing(seed):
    problem = random_problem(seed)
    assert unpack(solver.Problem, pack(problem)) == problem


def test_every_worker_gets_all_that_the_first_one_read(draft):
    job = start_solve(draft.term, start=draft, department=draft.term.departments.get(code="M"))
    first = read_assignment(job)
    assert first.built.settled
    draft.term.rooms.all().delete()
    other = thaw(job, freeze(first))
    assert (other.start, other.read_at, other.is_whole) == (first.start, first.read_at, False)
    for field in fields(TermProblem):
        assert getattr(other.built, field.name) == getattr(first.built, field.name)


def test_stopping_a_solve_that_waits_to_resume_keeps_its_best(term):
    job = interrupted(term)
    stop_job(job)
    assert (job.state, job.version.placements.count()) == ("stopped", 4)
    assert not Checkpoint.objects.exists()


def test_the_chart_ends_at_the_cost_of_the_version_that_is_kept(term):
    job = interrupted(term)
    saved = job.checkpoints.get(kind="best").total
    job.progress = [{"seconds": 3, "unplaced": 0, "total": saved - 7}]  # after the last save
    job.save(update_fields=["progress"])
    stop_job(job)
    assert job.latest["total"] == pytest.approx(saved)


def test_a_solve_whose_department_is_gone_fails_and_keeps_its_best(term, admin_client):
    science = term.departments.get(code="S")
    job = interrupted(term, department=science)
    assert admin_client.delete(f"/api/departments/{science.pk}/").status_code in (200, 204)
    run_solve(job.pk)
    job.refresh_from_db()
    assert (job.state, job.version.placements.count()) == ("failed", 3)
    page = admin_client.get(reverse("solve", args=[job.pk])).text
    assert "has been deleted" in page
    assert "data has changed" in page


def test_a_departments_solve_outlasts_its_department_classes_and_start(term, admin_client):
    start = run_until(start_solve(term, seconds=1, threads=1), lambda: None).version
    science = term.departments.get(code="S")
    job = start_solve(term, seconds=3600, threads=1, department=science, start=start)

    def delete_and_stop():
        assert admin_client.delete(f"/api/versions/{start.pk}/").status_code == 400
        start.delete()  # as if in the moment before the solve was queued
        biology = term.classes.get(name="Biology 1")
        for address in (f"/api/classes/{biology.pk}/", f"/api/departments/{science.pk}/"):
            assert admin_client.delete(address).status_code in (200, 204)
        stop_job(SolveJob.objects.get(pk=job.pk))

    run_until(job, delete_and_stop)
    assert (job.state, job.error, job.version.report.classes) == ("stopped", "", 4)
    assert "by 2 edits" in admin_client.get(reverse("version", args=[job.version_id])).text


@pytest.mark.parametrize("algorithm", ["auto", "fix-and-optimize"])
def test_a_solve_with_no_time_left_only_saves(term, algorithm):
    job = interrupted(term, algorithm=algorithm)
    SolveJob.objects.update(progress=[{"seconds": 3600, "unplaced": 1, "total": 0}])
    run_solve(job.pk)
    job.refresh_from_db()
    assert (job.state, job.resumed_at_seconds, job.version.report.unplaced) == ("done", [3600], 1)


def test_a_solve_runs_alone_if_no_other_worker_comes_and_a_late_call_does_nothing(term):
    job = start_solve(term, seconds=1, threads=1, workers=4)
    run_solve(job.pk)
    join_solve(job.pk)
    job.refresh_from_db()
    assert (job.state, job.workers_used, term.timetables.count()) == ("done", 1, 1)


@pytest.mark.parametrize(("workers", "status"), [(0, 400), (2, 201), (33, 400)])
def test_the_api_takes_a_number_of_workers(term, admin_client, workers, status):
    body = {"term": term.pk, "workers": workers}
    assert admin_client.post("/api/solves/", body, "application/json").status_code == status
