"""Shutting down leaves no job that seems to be running."""

import signal
import threading

import pytest
from django.db import transaction

from tests.faults.conftest import migrated_database, postgres, redis, site, sqlite_site  # noqa: F401
from timetabling import worker
from timetabling.cli.stopping import until_stopped
from timetabling.domain.jobs.lifecycle import hold, run_job
from timetabling.models import SolveJob, Term


def shut_down_while_saving():
    """This runs in a process of its own."""
    saving = threading.Event()

    @transaction.atomic
    def save_for_ever(job):
        hold(job)
        Term.objects.update(name="Half saved")
        saving.set()
        threading.Event().wait()

    term = Term.objects.create(name="Autumn", starts_on="2027-09-06", ends_on="2027-12-17")
    arguments = SolveJob, term.solves.create().pk, save_for_ever
    threading.Thread(target=run_job, args=arguments, daemon=True).start()
    assert saving.wait(60)
    worker.SECONDS_TO_SAVE, worker.SECONDS_TO_EXIT = 0, 0.2
    worker._finish()


@pytest.mark.parametrize("kind", ["sqlite_site", "site"])
@pytest.mark.slow
def test_a_job_that_is_still_saving_is_rolled_back_and_queued(request, kind):
    there = request.getfixturevalue(kind)
    there.call(shut_down_while_saving)
    assert there.sql("SELECT state, losses FROM timetabling_solvejob") == [("queued", 0)]
    assert there.value("SELECT name FROM timetabling_term") == "Autumn"


def test_only_a_second_ctrl_c_cuts_the_shutdown_short(request):
    for number in (signal.SIGINT, signal.SIGTERM):
        usual = signal.getsignal(number)
        request.addfinalizer(lambda number=number, usual=usual: signal.signal(number, usual))
    steps = []
    with until_stopped():
        try:
            signal.raise_signal(signal.SIGTERM)
            steps.append("went on running")
        finally:
            signal.raise_signal(signal.SIGTERM)
            steps.append("went on saving")
            signal.raise_signal(signal.SIGINT)
            steps.append("saved to the end")
    assert steps == ["went on saving"]
