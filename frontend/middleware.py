from collections.abc import Callable
from math import ceil

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin

from timetabling.domain import access
from timetabling.domain.signin.throttling import TooManyAttemptsError
from timetabling.domain.visibility import SignInNeededError

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; frame-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=(), payment=(), usb=()",
    "X-Frame-Options": "DENY",
}
View = Callable[[HttpRequest], HttpResponse]


def security_headers(get_response: View) -> View:
    """Let pages load only our own files, and run no inline script or style.

    It comes first, so that static files, redirects and errors pass through it too.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        for name, value in HEADERS.items():
            response.headers[name] = value
        return response

    return middleware


class AudienceMiddleware(MiddlewareMixin):
    """Refuse a page to anyone outside its audience. Public pages and the API are passed by."""

    def process_view(self, request: HttpRequest, view: View, *_: object) -> HttpResponse | None:
        if request.path_info == "/" and not access.is_staff(request.user):
            return redirect("me")  # everyone starts at the root, and signs in to it
        if getattr(view, "login_required", True):
            audience = getattr(view, "audience", access.ADMINS_WRITE)
            access.require_audience(request.user, audience, request.method or "")
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, SignInNeededError):
            return redirect_to_login(request.get_full_path())
        if isinstance(error, TooManyAttemptsError):
            context = {"purpose": error.purpose, "minutes": ceil(error.seconds / 60)}
            response = render(request, "accounts/locked.html", context, status=429)
            response.headers["Retry-After"] = str(error.seconds)
            return response
        return None
