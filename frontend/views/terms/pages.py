from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.forms.versions import SolveForm
from frontend.views.common import admins_only, wants_part
from frontend.views.curricula.generations import generation_state
from timetabling.domain.checks.checklist import checklist
from timetabling.domain.checks.findings import check_term
from timetabling.domain.curricula.outcomes import predates_students
from timetabling.domain.editing.entity import count_of
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.domain.releases.publishing import published
from timetabling.domain.terms.managing import count_contents, delete_term
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.rescoring import is_current
from timetabling.exchange.downloads import FORMAT_NAMES
from timetabling.models import Class, Pin, SolveJob, SubjectCourse, Term, Timetable

BEFORE_SOLVING = ("times", "rooms", "classes")


def index(request: HttpRequest) -> HttpResponse:
    recover_abandoned()
    terms = Term.objects.annotate(
        class_count=count_of(Class, "term"),
        version_count=count_of(Timetable, "term"),
        is_published=Exists(published().filter(term=OuterRef("pk"))),
        is_solving=Exists(SolveJob.objects.filter(term=OuterRef("pk"), state__in=SolveJob.ACTIVE)),
    )
    return render(request, "terms/index.html", {"terms": terms.order_by("-starts_on", "-pk")})


def _checked(request: HttpRequest, term: Term) -> HttpResponse:
    """The checklist with its checks run, which the home page asks for once it has loaded."""
    faults = check_term(term)
    context = {
        "term": term,
        "steps": checklist(term, faults),
        "errors": [fault for fault in faults if fault.error],
        "solving": term.solves.filter(state__in=SolveJob.ACTIVE).exists(),
    }
    return render(request, "terms/checked.html", context)


def home(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    if wants_part(request):
        return _checked(request, term)
    recover_abandoned()
    reports = [
        report_of(version, rescore=False)
        for version in term.timetables.select_related("report", "solve")
    ]
    steps = checklist(term)
    last_solve = term.solves.defer("progress").first()
    context = {
        "term": term,
        "form": SolveForm(term),
        "reports": reports,
        "latest": reports[0] if reports else None,
        "active": term.solves.filter(state__in=SolveJob.ACTIVE).defer("progress").order_by("id"),
        "failed": last_solve if last_solve and last_solve.state == SolveJob.State.FAILED else None,
        "release": published().filter(term=term).first(),
        "outdated": bool(reports) and predates_students(reports[0]),
        "edited": bool(reports) and not is_current(reports[0]),
        "counts": count_contents(term),
        "pins": Pin.objects.filter(klass__term=term, klass__committed=False).count(),
        "source": FORMAT_NAMES.get(term.source_format),
        "steps": steps,
        "phased": SubjectCourse.objects.filter(offering__term=term).exists(),
        "unattended": any(s.key == "students" and s.state == "todo" for s in steps),
        "missing": next((s for s in steps if s.key in BEFORE_SOLVING and s.state == "todo"), None),
    }
    return render(request, "terms/home.html", context | generation_state(term))


@admins_only
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    if request.method == "POST":
        delete_term(term, request.user)
        messages.success(request, _("%s has been deleted.") % term)
        return redirect("terms")
    context = {
        "term": term,
        "counts": count_contents(term),
        "release": published().filter(term=term).first(),
    }
    return render(request, "terms/delete.html", context)
