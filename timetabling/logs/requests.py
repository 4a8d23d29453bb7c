"""A line for a request: what was asked, the answer, how long it took, and who asked."""

import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path
from django.utils.functional import SimpleLazyObject

from timetabling.domain.signin.addresses import client_address

SLOW_SECONDS = 1
LONGEST_PATH = 300
READING = ("GET", "HEAD", "OPTIONS")
View = Callable[[HttpRequest], HttpResponse]

logger = logging.getLogger("timetabling.requests")


def log_requests(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - started
        level = _level(request, response.status_code, seconds)
        if logger.isEnabledFor(level):
            logger.log(
                level,
                "%s %s %d in %d ms, by %s from %s",
                request.method,
                escape_uri_path(request.path)[:LONGEST_PATH],  # a query may hold secrets
                response.status_code,
                seconds * 1000,
                _who(request),
                client_address(request) or "an unknown address",
            )
        return response

    return middleware


def _level(request: HttpRequest, status: int, seconds: float) -> int:
    if status >= 500:
        return logging.ERROR
    if status >= 400 or request.method not in READING or seconds >= SLOW_SECONDS:
        return logging.INFO
    return logging.DEBUG


def _who(request: HttpRequest) -> str:
    """Only an account that the request has loaded: the database may be what failed."""
    user = getattr(request, "user", None)
    if type(user) is SimpleLazyObject:
        user = getattr(request, "_cached_user", None)
    return repr(user.get_username()) if user and user.is_authenticated else "a visitor"
