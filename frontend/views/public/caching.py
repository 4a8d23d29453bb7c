"""Serving published pages from the server's store, with ETags.

A page's content is rendered without the request, so nothing about a visitor can get into it
except through its key. The frame around it is added afterwards for those who are signed in.
"""

import gzip
import pickle
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import cache
from hashlib import blake2b
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.cache import get_conditional_response
from django.utils.html import escape
from django.utils.safestring import mark_safe

from frontend.views.public.reissuing import Lasting, reissue
from timetabling.domain.students.handbook import Handbook, handbook_at
from timetabling.domain.visibility import visible_stamp
from timetabling.exchange.downloads import Download
from timetabling.serving.store import store

FRAME = "public/page.html"
LONGEST_VALUE = 200
MASKED_TOKEN = re.compile(rb'name="csrfmiddlewaretoken" value="\w+"')
Query = dict[str, str]


class Page(NamedTuple):
    title: str
    template: str
    context: dict[str, Any]
    until: datetime | None = None  # when the clock makes it wrong


Made = Page | Lasting | Download


class _Stored(NamedTuple):
    etag: str
    packed: bytes  # the file, or the whole page as a stranger sees it
    headers: dict[str, str]
    title: str = ""
    content: slice | None = None  # where the page is within its frame
    until: datetime | None = None


def query_of(request: HttpRequest, names: Iterable[str]) -> Query:
    """Only the parameters that a page reads, so that others make no further copies of it."""
    return {name: request.GET[name][:LONGEST_VALUE] for name in names if request.GET.get(name)}


def serve_release(
    request: HttpRequest,
    term: int,
    query: Query,
    build: Callable[[Handbook], Made],
    *,
    personal: object = None,
) -> HttpResponse:
    """`personal` is whatever else the page depends on. With it, no shared cache may keep it."""
    stamp = visible_stamp(request.user, term)
    shared = personal is None and not stamp.requires_sign_in
    return serve(
        request, (query, personal), lambda: build(handbook_at(stamp)), shared=shared, stamp=stamp
    )


def serve(
    request: HttpRequest,
    key: object,
    build: Callable[[], Made],
    *,
    shared: bool,
    stamp: object = None,
) -> HttpResponse:
    page = repr((request.path, key, translation.get_language()))
    name = _digest(f"{page} {stamp}".encode())
    if (stored := _recall(name)) is None:
        made = build()
        stored = _carried_over(made, page, name) if isinstance(made, Lasting) else _to_store(made)
        store.put(name, pickle.dumps(stored))
    is_stranger = request.COOKIES.keys().isdisjoint(
        (settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name)
    )
    if stored.content and not is_stranger:
        content = gzip.decompress(stored.packed)[stored.content]
        return _framed(request, stored.title, content.decode())
    response = unpacked_if_need_be(request, stored.packed, stored.headers)
    return _validated(request, response, stored.etag, shared=shared and is_stranger)


def serve_fresh(request: HttpRequest, made: Page | Download) -> HttpResponse:
    """For a page with a form, or about the account. It is never stored."""
    if isinstance(made, Download):
        return _validated(request, made.as_response(), _digest(made.data), shared=False)
    return _framed(request, made.title, render_to_string(made.template, made.context, request))


def pack(data: bytes) -> bytes:
    return gzip.compress(data, compresslevel=3, mtime=0)


def unpacked_if_need_be(
    request: HttpRequest, packed: bytes, headers: dict[str, str]
) -> HttpResponse:
    if "gzip" in request.META.get("HTTP_ACCEPT_ENCODING", ""):
        return HttpResponse(packed, headers=headers | {"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(packed), headers=headers)


def _recall(name: str) -> _Stored | None:
    stored: _Stored | None = pickle.loads(kept) if (kept := store.get(name)) else None
    return None if stored and stored.until and stored.until <= timezone.now() else stored


def _carried_over(made: Lasting, page: str, name: str) -> _Stored:
    """From an earlier release if possible. Otherwise later ones are told to look under `name`."""
    alias = _digest(f"{page} {made.basis}".encode())
    if (earlier := store.get(alias)) and (stored := _recall(earlier.decode())):
        whole = gzip.decompress(stored.packed)
        packed = pack(reissue(whole, made.release, translation.get_language()))
        return stored._replace(etag=_digest(packed), packed=packed)
    store.put(alias, name.encode())
    return _to_store(made.make())


def _to_store(made: Page | Download) -> _Stored:
    if isinstance(made, Download):
        return _Stored(_digest(made.data), pack(made.data), dict(made.as_response().headers))
    opening, header, closing = _strangers_frame(translation.get_language())
    before = opening + escape(made.title).encode() + header
    content = render_to_string(made.template, made.context, using="jinja2").encode()
    packed, place = pack(before + content + closing), slice(len(before), -len(closing))
    return _Stored(_digest(packed), packed, {}, made.title, place, made.until)


@cache
def _strangers_frame(_language: str) -> list[bytes]:
    """What comes before the title, between it and the content, and after that."""
    return render_to_string(FRAME, {"title": "\0", "content": "\0"}).encode().split(b"\0")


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
