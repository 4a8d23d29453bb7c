"""The timetable of a subject, of a kept selection, and of the account."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from frontend.views.common import Request, signed_in
from frontend.views.public.caching import Page, query_of, serve_fresh, serve_release
from frontend.views.public.reissuing import Lasting
from frontend.views.public.showing import PARAMETERS, link, page_of, show, show_lastingly
from frontend.views.public.strangers import for_strangers
from timetabling.domain.feeds.selections import may_change
from timetabling.domain.people.own_terms import own_terms, term_at_hand
from timetabling.domain.people.persons import Person
from timetabling.domain.releases.own import own_week
from timetabling.domain.students import timetables
from timetabling.domain.students.handbook import Handbook, visible_handbook
from timetabling.domain.students.picks import Picks
from timetabling.exchange.downloads import Download
from timetabling.models import Release, Selection
from timetabling.storage.rows import row_of, rows_of


@for_strangers
@require_safe
def of_subject(request: HttpRequest, pk: int, kind: str, ref: int) -> HttpResponse:
    query, path = query_of(request, PARAMETERS), request.path

    def build(handbook: Handbook) -> Lasting | Download:
        shown = timetables.of_subject(handbook, kind, ref, whole=query.get("show") == "all")
        return show_lastingly(shown, path, query)

    return serve_release(request, pk, query, build)


@for_strangers
@require_safe
def of_selection(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    if (selection := row_of(Selection, term_id=pk, key=key)) is None:
        raise Http404
    query, path = query_of(request, PARAMETERS), request.path
    more = {"address": request.build_absolute_uri(path), "selection": selection}
    more |= {"is_mine": may_change(request.user, selection)}

    def build(handbook: Handbook) -> Lasting | Download:
        shown = timetables.of_selection(handbook, selection)
        unsettled = Picks.of(handbook, selection).unsettled()
        return show_lastingly(
            shown, path, query, since=selection.updated_at, unsettled=unsettled, **more
        )

    return serve_release(request, pk, query, build, personal=(selection.updated_at, more))


def _own(shown: timetables.Shown) -> dict[str, Any]:
    """A student can try out other courses, starting from their own."""
    pick = reverse("timetable-pick", args=[shown.handbook.release.term_id])
    courses = sorted({course["id"] for entry in shown.entries for course in entry.courses})
    chosen = {"course": courses, "class": [entry.ref for entry in shown.entries]}
    return {"is_own": True, "try_out": "" if shown.subject else link(pick, **chosen)}


@signed_in
@require_safe
def of_account(request: Request, term: int) -> HttpResponse:
    handbook = visible_handbook(request.user, term)
    if own_week(request.user, handbook.release) is None:
        return redirect("me")
    shown = timetables.of_account(handbook, request.user)
    made = show(shown, request.path, query_of(request, PARAMETERS), **_own(shown))
    return serve_fresh(request, made)


@signed_in
@require_safe
def me(request: Request) -> HttpResponse:
    user, terms = request.user, own_terms(request.user)
    theirs = {own.term.pk for own in terms}
    others = [one for one in rows_of(Release, current=True) if one.term_id not in theirs]
    context: dict[str, Any] = {
        "person": Person.of(user),
        "terms": terms,
        "others": sorted(others, key=lambda one: (-one.first_monday.toordinal(), one.title)),
        "selections": rows_of(Selection, user_id=user.pk, term__releases__current=True),
    }
    if release := term_at_hand(terms):
        shown = timetables.of_account(visible_handbook(user, release.term_id), user)
        path = reverse("my-timetable", args=[release.term_id])
        page = page_of(shown, path, {}, **_own(shown))
        timetable = mark_safe(render_to_string(page.template, page.context, using="jinja2"))
        context |= page.context | {"timetable": timetable}
    return serve_fresh(request, Page(_("My timetable"), "accounts/me.html", context))
