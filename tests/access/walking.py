"""Finding every route, and making requests that leave nothing behind."""

import re
from copy import deepcopy

from django.db import connection, transaction
from django.urls import URLResolver, get_resolver

WRITE = re.compile(r'\s*(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "(\w+)"')
# Sign-ins, and scores that are worked out when first read.
INCIDENTAL = re.compile(
    r"django_session|timetabling_attempt"
    r"|timetabling_(sheet|report|entry|subject|finding.*|curriculumconflict|loss|walk)"
)


def _routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from _routes(pattern.url_patterns, route)
        else:
            yield re.sub(r"<\w+:(\w+)>", r"{\1}", route), _methods(pattern.callback)


def _methods(view):
    if not hasattr(view, "cls"):  # a page
        return ["get", "post"]
    offered = getattr(view, "actions", None) or dir(view.cls)
    return [name for name in ("get", "post", "put", "patch", "delete") if name in offered]


def routes():
    """Each as its name, such as rooms/ID/, its template and its methods."""
    for template, methods in _routes(get_resolver().url_patterns):
        yield re.sub(r"{\w+}", "ID", template), template, methods


def _contents(table):
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT * FROM "{table}" ORDER BY 1')
        return cursor.fetchall()


def attempt(client, method, address, body=None):
    """Return the response and the tables that the request changed. Then undo it."""
    client.raise_request_exception = False
    written, cookies = set(), deepcopy(client.cookies)

    def watch(execute, sql, *arguments):
        if (match := WRITE.match(sql)) and not INCIDENTAL.fullmatch(match[1]):
            written.add(match[1])
        return execute(sql, *arguments)

    options = {"follow": True} if method == "get" else {"data": body}
    if method != "get" and address.startswith("/api/"):
        options["content_type"] = "application/json"
    with transaction.atomic(), connection.execute_wrapper(watch):
        response = getattr(client, method)(address, **options)
        after = {table: _contents(table) for table in written}
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, {table for table in written if _contents(table) != after[table]}


def is_refusal(response):
    """403, or else being sent to sign in, or to one's own home."""
    sent_to = [url for url, _ in getattr(response, "redirect_chain", ())]
    sent_to.append(response.get("Location", ""))
    return response.status_code in (401, 403) or sent_to[0].startswith(("/sign-in/", "/me/"))
