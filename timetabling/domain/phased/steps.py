"""Where each step stands: what it lacks, its latest result, and what has changed since."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.domain.phased.fingerprints import digest
from timetabling.domain.phased.groups import plans_of
from timetabling.domain.phased.outlook import Outlook, outlook_of
from timetabling.models import PhasedJob, Term

Step = PhasedJob.Step
STATES = ("blocked", "ready", "running", "outdated", "done")


@dataclass(kw_only=True)
class Standing:
    step: str
    missing: str  # why it cannot be started, and what to do
    lacks: str  # the same for pages to link: a kind of data, or an earlier step
    latest: PhasedJob | None
    done: PhasedJob | None  # the latest with a result
    outdated: list[str] = field(default_factory=list)
    needless: bool = False

    @property
    def state(self) -> str:
        if self.latest and self.latest.active:
            return "running"
        if self.done or self.needless:
            return "outdated" if self.outdated else "done"
        return "blocked" if self.missing else "ready"


def next_step(standings: dict[str, Standing]) -> Standing | None:
    """An outdated step does not call the planner back once a later one has a result."""
    steps = list(standings.values())
    reached = max((at for at, one in enumerate(steps) if one.done), default=0)
    return next((one for one in steps[reached:] if one.state != "done"), None)


def latest_result(term: Term, step: str) -> PhasedJob | None:
    return term.phased_jobs.filter(step=step, result__isnull=False).defer("details").first()


def aligned_places(term: Term) -> list[object]:
    job = latest_result(term, Step.ALIGN)
    return job.details["places"] if job else []


def fingerprint_for(term: Term, step: str, fingerprints: dict[str, str]) -> str:
    """A plan also rests on the times that step 1 chose."""
    return digest(fingerprints.get(step), aligned_places(term) if step == Step.PLAN else None)


def standings_of(term: Term, outlook: Outlook | None = None) -> dict[str, Standing]:
    recover_abandoned()
    outlook, found = outlook or outlook_of(term), dict[str, Standing]()
    for step in Step.values:
        lacks, missing = _missing(term, step, outlook, found)
        done = latest_result(term, step)
        found[step] = Standing(
            step=step,
            missing=missing,
            lacks=lacks,
            latest=term.phased_jobs.filter(step=step).defer("details").first(),
            done=done,
            outdated=outdated_reasons(done, outlook) if done else [],
            needless=step == Step.ALIGN and lacks == "mains",
        )
    return found


def _missing(
    term: Term, step: str, outlook: Outlook, earlier: dict[str, Standing]
) -> tuple[str, str]:
    counts = outlook.counts
    if outlook.obstacle:
        return "courses", outlook.obstacle
    if not counts["courses"]:
        return "courses", _("The term has no subject courses yet. Import them, or add them.")
    if step == Step.ALIGN and not counts["mains"]:
        return "mains", _("No course is marked as a main lecture, so there is nothing to align.")
    if step == Step.PLAN:
        if not counts["expected"] and not counts["registered"]:
            return "expected", _("The term has no forecast students. Import them, or add them.")
        if not outlook.groups:
            return "settings", _("Every pair of subjects is left out. Take one back in.")
        lectures = earlier[Step.ALIGN]
        if not lectures.needless and not lectures.done:
            return Step.ALIGN, _("Align the main lectures first: the sections go around them.")
        if not lectures.needless and lectures.outdated:
            return Step.ALIGN, _("The main lectures have changed. Align them again first.")
    if step == Step.ALLOCATE:
        if not plans_of(term).exists():
            return Step.PLAN, _("Timetable the sections first: students get places in that plan.")
        if not counts["registered"]:
            return "registered", _("No real students are registered yet. Import them, or add them.")
    return "", ""


def outdated_reasons(job: PhasedJob, outlook: Outlook) -> list[str]:
    reasons = []
    if job.fingerprint != fingerprint_for(job.term, job.step, outlook.fingerprints):
        changed = {
            Step.ALIGN: _("The main lectures, their lecturers or the grid changed after this."),
            Step.PLAN: _("The lectures, courses, forecast or settings changed after this."),
            Step.ALLOCATE: _("The students, exam records, courses or settings changed after this."),
        }
        reasons.append(changed[Step(job.step)])
    elif job.step == Step.PLAN and outlook.counts["mains"]:
        aligned = latest_result(job.term, Step.ALIGN)
        reasons += outdated_reasons(aligned, outlook) if aligned else []
    if job.step != Step.ALIGN and job.version is None:
        reasons.append(_("Its version has been deleted."))
    if job.step == Step.ALLOCATE and job.read_at:
        if job.start and job.start.updated_at > job.read_at:
            reasons.append(_("%s was edited after this.") % job.start)
        if plans_of(job.term).filter(created_at__gt=job.read_at).exists():
            reasons.append(_("There is a newer plan."))
    return reasons


def edited_by_hand(job: PhasedJob) -> bool:
    """Whether its version is no longer the one that the result describes."""
    return bool(job.version and job.version.revision)
