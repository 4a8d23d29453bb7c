"""Calendar feeds, and the page on which people look after their secret links."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from frontend.views.common import Request, signed_in
from frontend.views.public.caching import pack, unpacked_if_need_be
from frontend.views.public.strangers import for_strangers
from timetabling.domain.feeds.finding import Feed, link_name, secret_feed, subject_feed
from timetabling.domain.feeds.links import change_secret, link_path
from timetabling.models import FeedLink
from timetabling.serving.store import store

CALENDAR = "text/calendar; charset=utf-8"


def _serve(request: HttpRequest, feed: Feed) -> HttpResponse:
    """Caches must ask each time, so that a new release or a revoked link counts at once."""
    etag = f'W/"{feed.tag}"'
    response = get_conditional_response(request, etag=etag)
    if response is None:
        if (packed := store.get(feed.tag)) is None:
            store.put(feed.tag, packed := pack(feed.content()))
        response = unpacked_if_need_be(request, packed, {"Content-Type": CALENDAR})
        name = f"{slugify(feed.name)[:80] or 'timetable'}.ics"
        response["Content-Disposition"] = content_disposition_header(False, name) or ""
    response["ETag"], response["X-Robots-Tag"] = etag, "noindex"
    response["Cache-Control"] = "private, no-cache" if feed.private else "public, no-cache"
    response["Vary"] = "Accept-Encoding"
    return response


@for_strangers
@require_safe
def of_subject(request: HttpRequest, pk: int, kind: str, ref: int) -> HttpResponse:
    return _serve(request, subject_feed(request.user, pk, kind, ref))


@for_strangers
@require_safe
def by_secret(request: HttpRequest, secret: str) -> HttpResponse:
    return _serve(request, secret_feed(secret))


@signed_in
@never_cache
def links(request: Request) -> HttpResponse:
    own = FeedLink.objects.filter(user=request.user).select_related("term")
    if (secret := request.POST.get("secret", "")) and secret.isprintable():
        link = get_object_or_404(own, secret=secret)
        if "renew" in request.POST:
            change_secret(link)
            messages.success(request, _("The old link has stopped. Subscribe to the new one."))
        elif "revoke" in request.POST:
            link.delete()
            messages.success(request, _("The link has stopped working."))
        return redirect("feed-links")
    rows = [(link, link_name(link), request.build_absolute_uri(link_path(link))) for link in own]
    return render(request, "releases/links.html", {"rows": rows})
