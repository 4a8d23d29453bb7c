"""Published timetables, which need no sign-in."""

from zoneinfo import ZoneInfo

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from frontend.views.common import wants_part
from frontend.views.weeks import chosen_kind, picker, week_of
from timetabling.domain.browsing import kinds_on
from timetabling.domain.publishing import published


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "public/index.html", {"releases": published()})


@login_not_required
def search(request: HttpRequest, pk: int) -> HttpResponse:
    release = get_object_or_404(published(), term=pk)
    kinds = kinds_on(release)
    kind = "" if request.GET.get("q", "").strip() else chosen_kind(request, kinds)
    context = picker(request, release, kind)
    context |= {"release": release, "kinds": kinds, "base": reverse("timetable", args=[pk])}
    template = "public/found.html" if wants_part(request) else "public/search.html"
    return render(request, template, context)


@login_not_required
def week(request: HttpRequest, pk: int, kind: str, ref: int) -> HttpResponse:
    release = get_object_or_404(published(), term=pk)
    subject = get_object_or_404(release.subjects, kind=kind, ref=ref)
    today = timezone.localdate(timezone=ZoneInfo(release.time_zone))
    this_week = (today - release.first_monday).days // 7 + 1
    in_term = 1 <= this_week <= release.weeks and release.weeks > 1
    context = week_of(request, release, subject, this_week if in_term else None)
    context |= {"release": release, "today": today, "base": reverse("timetable", args=[pk])}
    return render(request, "public/week.html", context)
