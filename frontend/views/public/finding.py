"""The published terms, the search within one, and its changes."""

from django.contrib.auth.models import AnonymousUser
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from frontend.views.public.caching import Page, query_of, serve, serve_release
from frontend.views.public.showing import link, paged, term_context
from frontend.views.public.strangers import for_strangers
from timetabling.domain.releases.changes import find_changes
from timetabling.domain.releases.publishing import published
from timetabling.domain.roles import role_of
from timetabling.domain.students.handbook import Handbook
from timetabling.domain.visibility import visible_releases

LISTED = 100


@for_strangers
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    stamps = list(published().values_list("pk", "created_at", "term__requires_sign_in"))
    unlocked = any(locked for *_stamp, locked in stamps) and role_of(request.user) is not None

    def build() -> Page:
        # By the key's own stamps, or a term unlocked meanwhile would be cached as a locked one.
        shown = [pk for pk, _created, locked in stamps if unlocked or not locked]
        visitor = request.user if unlocked else AnonymousUser()
        releases = list(visible_releases(visitor).filter(pk__in=shown))
        context = {"releases": releases, "has_more": len(releases) < len(stamps)}
        return Page(_("Timetables"), "public/index.html", context)

    return serve(request, (stamps, unlocked), build, shared=not unlocked)


@for_strangers
@require_safe
def search(request: HttpRequest, pk: int) -> HttpResponse:
    query = query_of(request, ("q", "kind", "page"))

    def build(handbook: Handbook) -> Page:
        words, kinds = query.get("q", "").strip(), handbook.kinds
        asked = [kind for kind in kinds if kind == query.get("kind")]
        chosen = asked or (kinds if words else kinds[:1])
        page = Paginator(handbook.find(words, chosen), LISTED).get_page(query.get("page"))
        base = reverse("timetable", args=[pk])
        context = term_context(handbook) | paged(page, base, query)
        context |= {
            "words": words,
            "kind": chosen[0] if len(chosen) == 1 else "",
            "kinds": [(kind, link(base, q=words, kind=kind)) for kind in kinds],
            "everything": link(base, q=words),
        }
        return Page(handbook.release.title, "public/search.html", context)

    return serve_release(request, pk, query, build)


@for_strangers
@require_safe
def changes(request: HttpRequest, pk: int) -> HttpResponse:
    query = query_of(request, ("q", "page"))

    def build(handbook: Handbook) -> Page:
        words, every = query.get("q", "").strip(), handbook.changes
        found = find_changes(every, text=words) if words else every
        page = Paginator(found, LISTED).get_page(query.get("page"))
        context = term_context(handbook) | paged(page, request.path, query) | {"words": words}
        return Page(f"{_('Changes')} · {handbook.release}", "public/changes.html", context)

    return serve_release(request, pk, query, build)
