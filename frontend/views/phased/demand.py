"""What the forecast students will need, and the settings that shape it."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from frontend.editing.forms import reporting
from frontend.forms.phased import SettingsForm
from frontend.views.common import Request, is_id, planners_write, posted, refusal_shown
from frontend.views.phased.frame import chosen, flow_of, render_list
from timetabling.domain.access import editable
from timetabling.domain.phased.outlook import accept_sections
from timetabling.domain.phased.settings import change_settings, settings_of
from timetabling.models import Term


def demand(request: HttpRequest, pk: int) -> HttpResponse:
    context = flow_of(pk)
    lists = {
        "shortages": (_("Capacity check"), "shortages"),
        "delays": (_("Courses taken late"), "delays"),
        "groups": (_("Groups and their courses"), "groups"),
    }
    context["rows"] = getattr(context["outlook"], chosen(request, lists))
    own = editable(request.user, context["term"].offerings.all())
    context["own_courses"] = set(own.values_list("pk", flat=True))
    context["settings"] = settings_of(context["term"])
    return render_list(request, "phased/demand.html", context, lists)


@planners_write
@require_POST
def add_sections(request: Request, pk: int) -> HttpResponse:
    """Those proposed for the `course`, or else for all."""
    term, course = get_object_or_404(Term, pk=pk), request.POST.get("course", "")
    if course and not is_id(course):
        raise BadRequest
    with refusal_shown(request):
        added = accept_sections(request.user, term, [int(course)] if course else None)
        words = ngettext(
            "%d section is added. It has no lecturer yet.",
            "%d sections are added. They have no lecturers yet.",
            added,
        )
        messages.success(request, words % added if added else _("No section is needed any more."))
    return redirect("phased-demand", pk)


def settings(request: Request, pk: int) -> HttpResponse:
    context = flow_of(pk)
    term = context["term"]
    form = SettingsForm(posted(request), settings_of(term))
    if form.is_valid():
        with reporting(form):
            change_settings(request.user, term, form.values())
            messages.success(request, _("The settings are saved."))
            return redirect("phased-plan", pk)
    return render(request, "phased/settings.html", context | {"form": form})
