"""The page of each step: what it lacks, a form that starts it, and its latest result."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from frontend.editing.forms import reporting
from frontend.forms.phased import AllocationForm, PlanForm
from frontend.views.common import Request, posted
from frontend.views.phased.frame import Context, chosen, flow_of, render_list
from timetabling.domain.phased.finding import find_rows
from timetabling.domain.phased.groups import plans_of
from timetabling.domain.phased.running import start_step
from timetabling.domain.phased.settings import settings_of
from timetabling.domain.phased.steps import edited_by_hand, next_step
from timetabling.models import PhasedJob

Step = PhasedJob.Step


def overview(request: HttpRequest, pk: int) -> HttpResponse:
    context = flow_of(pk)
    context |= {"next_step": next_step(context["steps"]), "counts": context["outlook"].counts}
    return render(request, "phased/overview.html", context)


def lectures(request: Request, pk: int) -> HttpResponse:
    context = _step(pk, Step.ALIGN)
    if _started(request, context, forms.Form(posted(request))):
        return redirect(request.path)
    context["rows"] = find_rows(context["job"], "lectures") if context["job"] else []
    return render_list(request, "phased/align.html", context, {"": ("", "lectures")})


def plan(request: Request, pk: int) -> HttpResponse:
    context = _step(pk, Step.PLAN)
    latest = context["step"].latest
    form = PlanForm(posted(request), initial={"seconds": latest.seconds} if latest else None)
    if _started(request, context, form):
        return redirect(request.path)
    lists = {
        "groups": (_("Isolated lectures, by group"), "planned_groups"),
        "sections": (_("Second subjects, by section"), "sections"),
    }
    context["rows"] = find_rows(context["job"], chosen(request, lists)) if context["job"] else []
    context["settings"] = settings_of(context["term"])
    return render_list(request, "phased/plan.html", context, lists)


def students(request: Request, pk: int) -> HttpResponse:
    context = _step(pk, Step.ALLOCATE)
    if _started(request, context, AllocationForm(posted(request), plans_of(context["term"]))):
        return redirect(request.path)
    lists = {"short": (_("Fell short"), "students"), "all": (_("All students"), "students")}
    if context["job"] and not context["job"].result["fell_short"]:
        lists = dict(reversed(lists.items()))
    short = chosen(request, lists) == "short"
    context["rows"] = find_rows(context["job"], "students", short=short) if context["job"] else []
    return render_list(request, "phased/allocate.html", context, lists)


def _step(pk: int, step: str) -> Context:
    context = flow_of(pk)
    standing = context["steps"][step]
    job = None if standing.state == "running" else standing.done
    return context | {"step": standing, "job": job, "edited": job and edited_by_hand(job)}


def _started(request: Request, context: Context, form: forms.Form) -> bool:
    context["form"] = form
    if form.is_valid():
        with reporting(form):
            start_step(context["term"], request.user, context["step"].step, **form.cleaned_data)
            return True
    return False
