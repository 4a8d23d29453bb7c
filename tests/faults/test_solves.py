"""Solves whose workers are killed or shut down, and whose term is edited meanwhile."""

from datetime import timedelta

import pytest
from django.db.models.functions import Now

from tests.faults.solves import JSON, planner  # noqa: F401
from timetabling.models import Checkpoint, LiveWorker, SolveJob

# ruff: noqa: F811


def rank(point):
    return point["unplaced"], point["total"]


def quiet(*workers):
    return not any("Traceback" in worker.output for worker in workers)


def test_a_killed_solve_resumes_elsewhere_from_its_best_for_the_time_left(planner):
    first, second = planner.workers(2)
    planner.solve(seconds=8)
    planner.saved(Checkpoint.Kind.ROUND, round__gte=2)
    busy = planner.site.wait_until(LiveWorker.objects.filter(busy=1).first)
    doomed, survivor = (first, second) if busy.pid == first.pid else (second, first)
    doomed.kill()
    best = planner.saved()

    job = planner.wait_for(state="done")
    [resumed_at] = job["resumed_at_seconds"]
    later = [point for point in job["progress"] if point["seconds"] > resumed_at]
    assert 0 < resumed_at < 8
    assert max(map(rank, later)) <= (best.unplaced, round(best.total, 2))
    assert later[-1]["seconds"] < resumed_at + 8
    assert "resumed from its saved best" in planner.page()
    planner.check_version(job["version"], edits=0)
    assert quiet(survivor)


@pytest.mark.slow
def test_a_solve_that_is_given_up_on_keeps_its_saved_best(planner):
    [worker] = planner.workers(1)
    planner.solve(seconds=3600)
    best = planner.saved(unplaced=0)
    SolveJob.objects.update(losses=2)
    worker.kill()
    best.refresh_from_db()

    job = planner.wait_for(state="failed")
    assert "until then is saved as" in planner.page()
    assert (
        planner.client.get(f"/api/versions/{job['version']}/").json()["score"]["total"]
        == best.total
    )
    planner.check_version(job["version"], edits=0)


@pytest.mark.slow
def test_a_worker_that_shuts_down_hands_over_and_the_term_may_change_in_between(planner):
    [first] = planner.workers(1)
    planner.solve(seconds=3600)
    planner.saved(unplaced=0)
    assert first.stop() == 0
    assert planner.read()["state"] == "queued"
    assert "will resume" in planner.page()
    edits = planner.delete_some_of_everything()
    dates = {"ends_on": str(planner.term.ends_on - timedelta(weeks=1))}
    refusal = planner.client.patch(f"/api/terms/{planner.term.pk}/settings/", dates, JSON)
    assert "A solve is using these dates" in refusal.text

    [second] = planner.workers(1)
    planner.saved(attempt=2)
    planner.stop()
    job = planner.wait_for(state="stopped")
    assert (len(job["resumed_at_seconds"]), SolveJob.objects.get().losses) == (1, 0)
    planner.check_version(job["version"], edits=edits)
    assert quiet(first, second)


@pytest.mark.slow
def test_a_latecomer_searches_the_same_problem_and_finishes_when_the_first_dies(planner):
    first, second = planner.workers(2)
    second.freeze()
    planner.solve(seconds=3600, workers=3)
    planner.saved()
    edits = planner.delete_some_of_everything()

    def has_joined_near_the_end():
        SolveJob.objects.update(clock_started_at=Now() - timedelta(seconds=3595))
        second.thaw()
        return planner.job.searchers.exclude(total=None).count() == 2

    planner.site.wait_until(has_joined_near_the_end)
    first.kill()

    job = planner.wait_for(state="done")
    assert (job["workers_used"], job["resumed_at_seconds"]) == (2, [])
    assert 3598 < job["progress"][-1]["seconds"] < 3615
    searched = SolveJob.objects.get().version.report.classes
    assert searched > planner.term.classes.count()
    planner.check_version(job["version"], edits=edits)
    assert quiet(second)


def test_two_workers_stop_together_outlast_each_other_and_let_go_of_a_deleted_term(planner):
    workers = planner.workers(2)
    planner.solve(seconds=3600, workers=2)
    planner.site.wait_until(lambda: planner.job.searchers.filter(unplaced=0).count() == 2)
    best = min(planner.job.searchers.values_list("total", flat=True))
    planner.stop()
    job = planner.wait_for(state="stopped")
    assert job["progress"][-1]["total"] <= round(best, 2)
    planner.check_version(job["version"], edits=0)

    workers[1].freeze()
    planner.solve(seconds=3600, workers=2)
    planner.saved()
    workers[1].thaw()
    planner.wait_for(workers_searching=2)
    workers[1].kill()
    planner.wait_for(workers_searching=1, state="running")
    assert planner.delete("terms", planner.term).status_code == 204
    planner.site.wait_until(LiveWorker.objects.filter(pid=workers[0].pid, busy=0).exists)
    assert not Checkpoint.objects.exists()
    assert quiet(*workers)
