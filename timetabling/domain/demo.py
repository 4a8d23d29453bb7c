"""The demo: a small synthetic faculty, solved and published."""

from collections.abc import Callable

from django.conf import settings

from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.solves.running import prepare_solver, run_solve
from timetabling.models import SolveJob, Term
from timetabling.synthetic import DEMO_NAME, load_demo_term

SECONDS = 10


def ensure_demo(announce: Callable[[str], None]) -> None:
    """Load the demo once for each data directory, carrying on where a start was interrupted."""
    done = settings.DATA_DIR / "demo-loaded"
    if done.exists():
        return
    term = Term.objects.filter(name=DEMO_NAME).first() or load_demo_term()
    if not term.releases.exists():
        prepare_solver()
        announce(f"Solving the demo, which takes {SECONDS} seconds.")
        term.solves.filter(state__in=SolveJob.ACTIVE).delete()
        job = term.solves.create(name="First draft", seconds=SECONDS)
        run_solve(job.pk)
        job.refresh_from_db()
        if job.version is None:
            announce(f"The demo could not be solved. {job.error}")
            return
        publish_timetable(job.version, accept_faults=True)
    done.touch()
