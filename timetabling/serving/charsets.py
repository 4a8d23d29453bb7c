"""Django decodes a request with any codec that it names, and does so before any middleware."""

import codecs
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.utils.http import parse_header_parameters

# Some of Python's other codecs make halves of surrogate pairs, or no text at all.
CHARSETS = ("utf-8", "ascii", "iso8859-1", "cp1252")
REFUSAL = b'{"detail": "The Content-Type names an unusual charset. Send the request as UTF-8."}'


def with_usual_charsets(application: WSGIApplication) -> WSGIApplication:
    def guarded(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if _is_usual(environ.get("CONTENT_TYPE", "")):
            return application(environ, start)
        start("400 Bad Request", [("Content-Type", "application/json")])
        return [REFUSAL]

    return guarded


def _is_usual(content_type: str) -> bool:
    try:
        charset = parse_header_parameters(content_type)[1].get("charset") or "utf-8"
        return codecs.lookup(charset).name in CHARSETS
    except (LookupError, TypeError, ValueError):
        return False
