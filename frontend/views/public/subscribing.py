"""Adding a timetable to a calendar, and stopping or replacing a secret link to it."""

from urllib.parse import quote

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.views.common import Request, signed_in
from frontend.views.public.caching import Page, serve_fresh
from frontend.views.public.showing import term_context
from timetabling.domain.feeds import links
from timetabling.domain.releases.own import own_week
from timetabling.domain.students import timetables
from timetabling.domain.students.handbook import visible_handbook
from timetabling.domain.visibility import visible_release
from timetabling.models import Selection

ACTIONS = {
    "make": (links.make_link, gettext_lazy("Your calendar link is ready.")),
    "renew": (links.renew_link, gettext_lazy("The old link has stopped. Subscribe to this one.")),
    "revoke": (links.revoke_link, gettext_lazy("The link has stopped working.")),
}


@login_not_required
def to_subject(request: HttpRequest, pk: int, kind: str, ref: int) -> HttpResponse:
    shown = timetables.of_subject(visible_handbook(request.user, pk), kind, ref)
    return _subscribe(request, shown, shown.subject)


@login_not_required
def to_selection(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    handbook = visible_handbook(request.user, pk)
    selection = get_object_or_404(Selection, term=pk, key=key)
    return _subscribe(request, timetables.of_selection(handbook, selection), selection)


@signed_in
def to_account(request: Request, term: int) -> HttpResponse:
    handbook = visible_handbook(request.user, term)
    if own_week(request.user, handbook.release) is None:
        return redirect("me")
    return _subscribe(request, timetables.of_account(handbook, request.user), None)


def _subscribe(request: HttpRequest, shown: timetables.Shown, target: links.Target) -> HttpResponse:
    # The handbook's own copy of the release would remember an old sign-in switch.
    release = visible_release(request.user, shown.handbook.release.term_id)
    is_secret = links.needs_link(release, target)
    if is_secret and (action := ACTIONS.get(request.POST.get("do", ""))):
        verb, done = action
        verb(release, request.user, target)
        messages.success(request, done)
        return redirect(request.path)
    context = term_context(shown.handbook) | {"shown": shown, "is_secret": is_secret}
    context["back"] = request.path.removesuffix("calendar/")
    if path := links.feed_path(release, request.user, target):
        address = request.build_absolute_uri(path)
        webcal = "webcal:" + address.partition(":")[2]
        context |= {"address": address, "webcal": webcal, "quoted": quote(webcal, safe="")}
    return serve_fresh(
        request, Page(f"{_('Subscribe')} · {shown.name}", "public/subscribe.html", context)
    )
