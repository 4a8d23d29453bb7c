from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.urls import reverse

import solver
from tests import college
from tests.processes import wait_until
from timetabling.domain.jobs.lifecycle import stop_job
from timetabling.domain.jobs.pulse import MOST_POINTS, Pulse
from timetabling.domain.solves.running import run_solve
from timetabling.domain.solves.starting import start_solve
from timetabling.domain.terms.managing import delete_term, delete_version
from timetabling.domain.versions.pins import set_pin
from timetabling.domain.versions.reports import report_of
from timetabling.exchange import import_term
from timetabling.models import SolveJob, Timetable

pytestmark = pytest.mark.django_db(transaction=True)


def solved(term, **options):
    job = start_solve(term, seconds=1, threads=1, **options)
    run_solve(job.pk)
    job.refresh_from_db()
    return job


def run_in_thread(job):
    try:
        run_solve(job.pk)
    finally:
        connection.close()


def has_progress(job):
    job.refresh_from_db()
    return job.progress or not job.active


@pytest.fixture
def endless():
    """A term whose search does not end by itself, and a job on it."""
    term = import_term([("a.xml", college.problem_file(college.OVERFULL))], "Overfull").term
    return start_solve(term, seconds=3600, threads=1)


def test_every_algorithm_is_offered():
    assert tuple(SolveJob.Algorithm.values) == solver.ALGORITHMS


def test_a_solve_saves_a_version_with_its_report(draft):
    job = solved(draft.term)
    assert (job.state, job.version.name) == ("done", "Version 2")
    assert (job.version.report.hard, job.version.report.total) == (0, 0)
    assert (job.latest["unplaced"], job.latest["total"]) == (0, 0)


def test_a_job_delivered_twice_at_once_gives_one_version(draft):
    job = start_solve(draft.term, seconds=1, threads=1)
    with ThreadPoolExecutor() as pool:
        list(pool.map(run_in_thread, [job, job]))
    run_solve(job.pk)
    assert Timetable.objects.exclude(pk=draft.pk).count() == 1


def test_a_pinned_class_stays_in_a_warm_start(admin_user, draft):
    report = report_of(draft)
    set_pin(admin_user, report, report.entries.get(name="Algebra 1"), pinned=True)
    after = solved(draft.term, start=draft).version.report
    assert after.entries.get(name="Algebra 1").days == college.MONDAY
    assert after.total == 10  # Drawing has moved, and both conflicts remain


def test_one_department_is_solved_around_the_others(draft):
    mathematics = draft.term.departments.get(code="M")
    after = solved(draft.term, start=draft, department=mathematics).version.report
    assert after.entries.get(name="Algebra 1").days == college.WEDNESDAY
    assert (after.hard, after.total) == (0, 3)  # Drawing could not move


def test_the_first_department_leaves_the_others_merely_unplaced(draft):
    report = solved(draft.term, department=draft.term.departments.get(code="M")).version.report
    assert (report.unplaced, report.broken) == (4, 0)


def test_a_partial_result_says_what_blocks_each_class():
    term = import_term([("a.xml", college.problem_file(college.OVERFULL))], "Overfull").term
    report = solved(term).version.report
    unplaced = report.entries.get(placed=False)
    [rival] = {"Biology 1", "Chemistry 1"} - {unplaced.name}
    assert [entry.name for entry in unplaced.blockers.first().entries.all()] == [rival]


def test_stopping_keeps_the_best(endless):
    with ThreadPoolExecutor() as pool:
        pool.submit(run_in_thread, endless)
        wait_until(lambda: has_progress(endless))
        stop_job(endless)
    endless.refresh_from_db()
    assert (endless.state, endless.version.report.unplaced) == ("stopped", 1)


def test_deleting_the_term_ends_its_solve(endless):
    with ThreadPoolExecutor() as pool:
        running = pool.submit(run_in_thread, endless)
        wait_until(lambda: has_progress(endless))
        delete_term(endless.term)
    assert running.exception() is None
    assert not Timetable.objects.filter(name=endless.name).exists()


def test_a_queued_job_that_is_stopped_never_runs(endless):
    stop_job(endless)
    run_solve(endless.pk)
    endless.refresh_from_db()
    assert (endless.state, endless.version) == ("stopped", None)


def test_a_crash_fails_the_job(draft, monkeypatch):
    monkeypatch.setattr(solver, "solve", lambda *_, **__: 1 / 0)
    job = solved(draft.term)
    assert (job.state, job.version) == ("failed", None)
    assert "log" in job.error


def test_a_solve_starts_only_from_its_own_term(endless, draft):
    with pytest.raises(solver.InputError, match="another term"):
        start_solve(endless.term, start=draft)


def test_the_start_of_a_waiting_solve_cannot_be_deleted(draft):
    start_solve(draft.term, start=draft)
    with pytest.raises(solver.InputError, match="starts from this version"):
        delete_version(draft)


def test_a_long_solve_keeps_an_even_sample_of_its_progress():
    pulse = Pulse(SolveJob(pk=1))
    for tick in range(40_001):
        pulse.add_point(tick / 4, 0, -tick)
    seconds = [point["seconds"] for point in pulse.points]
    assert (seconds[0], seconds[-1]) == (0, 10_000)
    assert len(seconds) <= MOST_POINTS
    assert 4_000 < seconds[len(seconds) // 2] < 6_000


def test_a_proof_shows_on_the_solve_and_on_its_version_until_that_changes(admin_client, draft):
    job = solved(draft.term)
    for page in (reverse("solve", args=[job.pk]), reverse("version", args=[job.version_id])):
        assert "Proven optimal" in admin_client.get(page).text
    ended = admin_client.get(f"/api/solves/{job.pk}/").json()
    assert (ended["lower_bound"], ended["proven_optimal"]) == (0, True)
    version = f"/api/versions/{job.version_id}/"
    assert admin_client.get(version).json()["score"]["proven_optimal"]
    job.version.save()
    assert admin_client.get(version).json()["score"]["lower_bound"] is None


def test_a_departments_bound_is_not_the_versions(draft):
    mathematics = draft.term.departments.get(code="M")
    job = solved(draft.term, start=draft, department=mathematics, algorithm="fix-and-optimize")
    assert job.lower_bound <= job.latest["total"]
    assert job.version.report.lower_bound is None
