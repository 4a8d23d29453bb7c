"""Serving published pages from memory, with ETags.

A page's content is rendered without the request, so nothing about a visitor can get into it
except through its key. The frame around it is added afterwards for those who are signed in.
"""

import gzip
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from hashlib import blake2b
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.cache.backends.locmem import LocMemCache
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.cache import get_conditional_response
from django.utils.safestring import mark_safe

from timetabling.domain.students.handbook import Handbook, handbook_of
from timetabling.domain.visibility import visible_release, visible_releases
from timetabling.exchange.downloads import Download
from timetabling.models import Release

FRAME = "public/page.html"
LONGEST_VALUE = 200
MASKED_TOKEN = re.compile(rb'name="csrfmiddlewaretoken" value="\w+"')
Query = dict[str, str]

_pages = LocMemCache("published", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 5000}})


class Page(NamedTuple):
    title: str
    template: str
    context: dict[str, Any]
    until: datetime | None = None  # when the clock makes it wrong


@dataclass
class _Stored:
    etag: str
    packed: bytes  # the file, or the whole page as a stranger sees it
    headers: dict[str, str]
    title: str = ""
    content: bytes = b""  # the page without its frame
    until: datetime | None = None


def query_of(request: HttpRequest, names: Iterable[str]) -> Query:
    """Only the parameters that a page reads, so that others make no further copies of it."""
    return {name: request.GET[name][:LONGEST_VALUE] for name in names if request.GET.get(name)}


def serve_release(
    request: HttpRequest,
    term: int,
    query: Query,
    build: Callable[[Handbook], Page | Download],
    *,
    personal: object = None,
) -> HttpResponse:
    """`personal` is whatever else the page depends on. With it, no shared cache may keep it."""
    if personal is None and (stamp := _open_stamp(term)):
        return serve(request, (stamp, query), lambda: build(_handbook(stamp[1])), shared=True)
    release = visible_release(request.user, term)
    key = release.pk, release.created_at, query, personal, "private"
    return serve(request, key, lambda: build(handbook_of(release)), shared=False)


@cache
def _open_releases_sql() -> tuple[str, tuple[Any, ...]]:
    """Building this query took half of a warm hit's time, so it is built once."""
    releases = visible_releases(AnonymousUser()).order_by()
    return releases.values_list("term", "pk", "created_at").query.sql_with_params()


def _open_stamp(term: int) -> tuple[Any, ...] | None:
    """Which release the term shows, if anyone may see it."""
    with connection.cursor() as cursor:
        cursor.execute(*_open_releases_sql())
        return next((row for row in cursor.fetchall() if row[0] == term), None)


def _handbook(release: int) -> Handbook:
    return handbook_of(get_object_or_404(Release, pk=release))


def serve(
    request: HttpRequest, key: object, build: Callable[[], Page | Download], *, shared: bool
) -> HttpResponse:
    name = _digest(repr((request.path, key, translation.get_language())).encode())
    stored = _pages.get(name)
    if stored is None or (stored.until and stored.until <= timezone.now()):
        _pages.set(name, stored := _store(build()))
    is_stranger = request.COOKIES.keys().isdisjoint(
        (settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name)
    )
    if stored.content and not is_stranger:
        return _framed(request, stored.title, gzip.decompress(stored.content).decode())
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        response = HttpResponse(stored.packed, headers=stored.headers)
        response["Content-Encoding"] = "gzip"
    else:
        response = HttpResponse(gzip.decompress(stored.packed), headers=stored.headers)
    return _validated(request, response, stored.etag, shared=shared and is_stranger)


def serve_fresh(request: HttpRequest, made: Page | Download) -> HttpResponse:
    """For a page with a form, or about the account. It is never stored."""
    if isinstance(made, Download):
        return _validated(request, made.as_response(), _digest(made.data), shared=False)
    return _framed(request, made.title, render_to_string(made.template, made.context, request))


def _store(made: Page | Download) -> _Stored:
    if isinstance(made, Download):
        headers = dict(made.as_response().headers)
        return _Stored(_digest(made.data), gzip.compress(made.data, 6), headers)
    content = render_to_string(made.template, made.context)
    whole = render_to_string(FRAME, {"title": made.title, "content": content}).encode()
    packed = (gzip.compress(data, 6) for data in (whole, content.encode()))
    return _Stored(_digest(whole), next(packed), {}, made.title, next(packed), made.until)


def _framed(request: HttpRequest, title: str, content: str) -> HttpResponse:
    response = render(request, FRAME, {"title": title, "content": mark_safe(content)})
    # A form's token is masked afresh each time, and stays good while its secret is the same.
    secret = request.META.get("CSRF_COOKIE", "").encode()
    etag = _digest(MASKED_TOKEN.sub(b"", response.content) + secret)
    return _validated(request, response, etag, shared=False)


def _validated(
    request: HttpRequest, response: HttpResponse, etag: str, *, shared: bool
) -> HttpResponse:
    """Every use is checked with us, so a release, a withdrawal or a sign-out shows at once."""
    response["ETag"] = f'W/"{etag}"'
    response["Cache-Control"] = "public, no-cache" if shared else "private, no-cache"
    response["Vary"] = "Cookie, Accept-Encoding"
    if not shared:
        response["X-Robots-Tag"] = "noindex"
    return get_conditional_response(request, response["ETag"], response=response) or response


def _digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()
