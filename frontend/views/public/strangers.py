"""A short way to published pages for requests without cookies, which most of them are."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import resolve

from frontend.middleware import View

PREFIXES = ("/timetables/", "/calendars/")
AnyView = TypeVar("AnyView", bound=Callable[..., HttpResponse])


def for_strangers(view: AnyView) -> AnyView:
    """A public view that, without a cookie, uses no session, message or form."""
    vars(view)["for_strangers"] = True
    return login_not_required(view)


def short_way(get_response: View) -> View:
    """Middleware that passes by all that follows it. Refusals take the long way, to be worded."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_plain = request.method == "GET" and not request.META.get("HTTP_COOKIE")
        if is_plain and request.path_info.startswith(PREFIXES):
            with suppress(Http404, PermissionDenied):
                match = resolve(request.path_info)
                if getattr(match.func, "for_strangers", False):
                    request.get_host()  # refuses a host that is not ours
                    request.user, request.resolver_match = AnonymousUser(), match
                    response = match.func(request, *match.args, **match.kwargs)
                    if response.content:
                        response["Content-Length"] = len(response.content)
                    return response
        return get_response(request)

    return middleware
