"""Keeping null characters, which PostgreSQL refuses, from every view."""

from itertools import chain

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from frontend.middleware import View

REPLACEMENT_CHARACTER = "%EF%BF%BD"


class TextGuardMiddleware:
    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if "\0" in request.COOKIES.get(settings.SESSION_COOKIE_NAME, ""):
            del request.COOKIES[settings.SESSION_COOKIE_NAME]
        # Pages pass over odd parameters, and a search for this one finds nothing.
        query = request.META.get("QUERY_STRING", "")
        request.META["QUERY_STRING"] = query.replace("%00", REPLACEMENT_CHARACTER)
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: View, *_: object) -> HttpResponse | None:
        """The API checks its own bodies, once it knows their sender."""
        if request.method == "POST" and not request.path_info.startswith("/api/"):
            texts = chain.from_iterable((name, *values) for name, values in request.POST.lists())
            if any("\0" in text for text in texts):
                return render(request, "not_text.html", status=400)
        return None
