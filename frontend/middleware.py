from collections.abc import Callable

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from timetabling.domain import access
from timetabling.domain.visibility import SignInNeededError

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
View = Callable[[HttpRequest], HttpResponse]


def content_security_policy(get_response: View) -> View:
    """Let pages load only our own files, and run no inline script or style."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


class AudienceMiddleware(MiddlewareMixin):
    """Refuse a page to anyone outside its audience. Public pages and the API are passed by."""

    def process_view(self, request: HttpRequest, view: View, *_: object) -> HttpResponse | None:
        if request.path == reverse("terms") and not access.is_staff(request.user):
            return redirect("me")  # everyone starts at the root, and signs in to it
        if getattr(view, "login_required", True):
            audience = getattr(view, "audience", access.ADMINS_WRITE)
            access.require_audience(request.user, audience, request.method or "")
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, SignInNeededError):
            return redirect_to_login(request.get_full_path())
        return None
