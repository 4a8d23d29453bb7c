"""The mail server and the sender."""

import re

import environ

from solver.errors import InputError
from timetabling import environment

_EXAMPLE = "smtp+tls://user:password@mail.example.edu:587"
_USUAL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}

# Not smtps, which means TLS from the start elsewhere and STARTTLS to django-environ.
EMAIL_URL = environment.url("EMAIL_URL", (*_USUAL_PORTS, "filemail", "consolemail"), _EXAMPLE)
if EMAIL_URL:
    _server = environ.Env.email_url_config(EMAIL_URL)
    if _port := _USUAL_PORTS.get(EMAIL_URL.partition(":")[0]):
        _server["EMAIL_PORT"] = _server["EMAIL_PORT"] or _port
        if not _server["EMAIL_HOST"]:
            raise InputError("EMAIL_URL names no mail server", f"Write it like {_EXAMPLE}.")
    vars().update(_server)
EMAIL_TIMEOUT = 30

DEFAULT_FROM_EMAIL = environment.text("TERMPLAN_MAIL_FROM")
_ADDRESS = r"[^\s@<>]+@[^\s@<>]+"
if not re.fullmatch(rf"|{_ADDRESS}|[^<>\r\n]*<{_ADDRESS}>", DEFAULT_FROM_EMAIL):
    raise environment.malformed("TERMPLAN_MAIL_FROM", "a sender like Timetables <tt@example.edu>")
