"""A class's pin, and the times and rooms that are listed for it one by one."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.editing.forms import reporting
from frontend.views.common import Request, planners_write, posted
from frontend.views.courses import option_forms as forms
from timetabling.domain.access import may_edit, require_edit
from timetabling.domain.checks.profiles import time_name
from timetabling.domain.courses import options
from timetabling.domain.courses.classes import course_of
from timetabling.models import Class


class Line(NamedTuple):
    option: Any
    name: str
    penalty: float


def _about(klass: Class) -> dict[str, Any]:
    return {"term": klass.term, "section": "term-classes", "row": klass, "course": course_of(klass)}


@planners_write
def pin(request: Request, pk: int) -> HttpResponse:
    klass = get_object_or_404(Class, pk=pk)
    require_edit(request.user, klass)
    was = options.pin_words(klass)
    if "remove" in request.POST:
        options.remove_pin(request.user, klass)
        messages.success(request, _("Removed the pin: %s.") % (was or _("none")))
        return redirect("term-class", pk)
    form = forms.PinForm(klass, posted(request))
    if form.is_valid():
        given = form.cleaned_data
        with reporting(form):
            time, rooms = form.times[given["time"]], list(given["rooms"])
            options.pin_to(request.user, klass, time, rooms, committed=given["committed"])
            messages.success(request, _("Pinned to %s.") % options.pin_words(klass))
            return redirect("term-class", pk)
    return render(request, "courses/pin.html", _about(klass) | {"form": form, "pinned": was})


@planners_write
def listed_times(request: Request, pk: int) -> HttpResponse:
    klass = get_object_or_404(Class, pk=pk)
    teaching = options.teaching_dates_in(klass.term)
    lines = {
        forms.time_key(time): Line(time, time_name(time, teaching), penalty)
        for time, penalty in options.listed_times(klass).items()
    }
    words = {
        "title": _("Listed times"),
        "meaning": _("A class with listed times chooses among them, in place of its patterns."),
        "adding": _("Add a time"),
    }
    return _listed(request, klass, lines, forms.NewTimeForm, options.set_listed_times, words)


@planners_write
def listed_rooms(request: Request, pk: int) -> HttpResponse:
    klass = get_object_or_404(Class, pk=pk)
    named = _("%(room)s (%(seats)d seats)")
    lines = {
        str(room.pk): Line(room, named % {"room": room, "seats": room.capacity}, penalty)
        for room, penalty in options.listed_rooms(klass).items()
    }
    words = {
        "title": _("Listed rooms"),
        "meaning": _(
            "A class with listed rooms uses only those, whatever their size or department."
        ),
        "adding": _("Add rooms"),
    }
    return _listed(request, klass, lines, forms.NewRoomsForm, options.set_listed_rooms, words)


def _listed(
    request: Request,
    klass: Class,
    lines: dict[str, Line],
    adding: Any,
    save: Callable[..., None],
    words: dict[str, str],
) -> HttpResponse:
    step = request.POST.get("do")
    new = adding(klass.term, request.POST if step == "add" else None)
    names = {key: line.name for key, line in lines.items()}
    ticks = forms.TickedForm(names, None if step == "add" else posted(request))
    form, doomed = new if step == "add" else ticks, []
    if form.is_valid():
        wanted = {line.option: line.penalty for line in lines.values()}
        ticked = [lines[key] for key in form.cleaned_data.get("ticked", ())]
        chosen = new.chosen() if step == "add" else [line.option for line in ticked]
        if step in ("add", "penalty"):
            wanted |= dict.fromkeys(chosen, form.cleaned_data["penalty"])
        elif step == "remove":
            wanted = {option: cost for option, cost in wanted.items() if option not in chosen}
        else:
            doomed = [line.name for line in ticked]
        if not doomed:
            with reporting(form):
                save(request.user, klass, wanted)
                messages.success(request, _("Saved."))
                return redirect(request.path)
    context = {"lines": lines.items(), "new": new, "form": ticks, "doomed": doomed}
    context["editable"] = may_edit(request.user, klass)
    return render(request, "courses/listed.html", _about(klass) | words | context)
