"""The short path: a new course, or more teaching for one, previewed as it is typed."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.editing.forms import reporting
from frontend.views.common import Request, planners_write, posted, wants_part
from frontend.views.courses.plan_forms import PlanForm
from timetabling.domain.access import require_edit, require_plans
from timetabling.domain.courses.attendance import cohorts_of
from timetabling.domain.courses.preview import preview
from timetabling.domain.courses.short_path import add_teaching, check_plan
from timetabling.models import Configuration, Offering, Term


@planners_write
def new_course(request: Request, pk: int) -> HttpResponse:
    """The address may suggest a code, as a curriculum does for a course that is not offered."""
    course = Offering(term=get_object_or_404(Term, pk=pk))
    require_plans(request.user)
    initial = {name: request.GET[name] for name in ("code", "department") if name in request.GET}
    return _plan(request, Configuration(offering=course), initial)


@planners_write
def new_configuration(request: Request, pk: int) -> HttpResponse:
    course = get_object_or_404(Offering, pk=pk)
    require_edit(request.user, course)
    asking = course.demands.filter(student__retired=False).count()
    initial = {} if course.configurations.exists() else {"students": asking or None}
    return _plan(request, Configuration(offering=course), initial)


@planners_write
def more_teaching(request: Request, pk: int) -> HttpResponse:
    target = get_object_or_404(Configuration, pk=pk)
    require_edit(request.user, target)
    return _plan(request, target, {"students": target.limit, "cohorts": list(cohorts_of(target))})


def _plan(request: Request, target: Configuration, initial: dict[str, Any]) -> HttpResponse:
    course = target.offering
    context = {"term": course.term, "section": "courses", "course": course.pk and course}
    form = PlanForm(request.user, target, posted(request), initial=initial)
    context |= {"form": form, "configuration": target.pk and target}
    if form.is_bound:
        _name(target, form.cleaned_data)
        context |= _previewed(form, target)
    if wants_part(request):
        return render(request, "courses/preview.html", context)
    if form.is_valid() and (plan := form.plan):
        with reporting(form):
            add_teaching(request.user, target, plan)
            messages.success(request, _("Added the classes of %s.") % course.code)
            if "another" in request.POST:
                return redirect(f"{request.path}?department={course.department_id or ''}")
            return redirect("course", course.pk)
    return render(request, "courses/plan.html", context)


def _name(target: Configuration, given: dict[str, Any]) -> None:
    target.name = given.get("configuration", target.name)
    for name in {"code", "name", "department"} & set(given):
        setattr(target.offering, name, given[name])


def _previewed(form: PlanForm, target: Configuration) -> dict[str, Any]:
    if not (plan := form.plan):
        faulty = (
            (kind["name"].value(), errors) for kind in form.kinds for errors in kind.errors.values()
        )
        return {"problems": [f"{name}: {e[0]}" if name else e[0] for name, e in faulty]}
    if not plan.teaching:
        return {}
    try:
        check_plan(target, plan)
        outlooks = preview(target.offering, plan)
    except ValidationError as error:
        return {"problems": error.messages}
    return {"outlooks": outlooks, "classes": sum(outlook.classes for outlook in outlooks)}
