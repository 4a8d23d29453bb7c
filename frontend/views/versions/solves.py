from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.chart import progress_chart
from frontend.forms.versions import SolveForm
from frontend.views.common import Request, admins_only, posted, wants_part
from frontend.views.watching import stops, watches
from solver import InputError
from timetabling.domain.solves.crew import count_searching
from timetabling.domain.solves.starting import start_solve
from timetabling.domain.versions.reports import report_of
from timetabling.models import Checkpoint, Report, SolveJob, Term


@admins_only
def start(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    form = SolveForm(term, posted(request), initial={"start": request.GET.get("start")})
    if form.is_valid():
        return redirect("solve", start_solve(term, request.user, **form.options).pk)
    return render(request, "solves/start.html", {"term": term, "form": form})


@watches(SolveJob)
def watch(request: HttpRequest, job: SolveJob) -> HttpResponse:
    ahead = SolveJob.objects.filter(state__in=SolveJob.ACTIVE, pk__lt=job.pk)
    context = {
        "job": job,
        "term": job.term,
        "chart": progress_chart(job.progress, job.seconds if job.active else 0),
        "ahead": ahead.order_by("id").first() if job.state == job.State.QUEUED else None,
        "report": _report(job),
        "searching": count_searching(job),
        "resumes": job.active and job.checkpoints.filter(kind=Checkpoint.Kind.BEST).exists(),
    }
    template = "solves/progress.html" if wants_part(request) else "solves/watch.html"
    return render(request, template, context)


def _report(job: SolveJob) -> Report | None:
    try:
        return report_of(job.version, rescore=False) if job.version else None
    except InputError:  # the edit that kept the solve from resuming keeps it from being scored
        return None


stop = admins_only(stops(SolveJob, "solve"))
