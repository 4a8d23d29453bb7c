"""Reading an installation as its users do."""

import re
from collections import deque
from datetime import datetime
from unittest import mock
from urllib.parse import urlsplit

from django.db import connection
from django.test import Client
from icalendar import Calendar

from tests.access.walking import routes
from tests.clock import SetBack

EVERY_ROW = ("terms", "versions", "releases", "timetables", "phased-jobs")
SLOW = ("api/schema/", "api/spreadsheets/template/")  # and the same in every installation


def events(address):
    response = Client().get(urlsplit(address).path)
    found = Calendar.from_ical(response.content).walk("VEVENT")
    return {str(event["uid"]): event.decoded("dtstart").isoformat() for event in found}


def _listed(client, kind, terms):
    ids = set()
    for query in ("", *(f"?term={term}" for term in terms)):
        response = client.get(f"/api/{kind}/{query}")
        if response.status_code == 200 and isinstance(page := response.json(), dict):
            ids |= {row.get("id", row.get("term")) for row in page.get("results", ())}
            if not query and ids:
                break
    return sorted(ids - {None})


def read_everything(client):
    """The status of every row's own page, and of every other page and call for one row.

    They take the terms, versions and jobs in turn. A row that a page is not for passes it on.
    """
    ids, statuses = dict.fromkeys(("terms", "me"), _listed(client, "terms", ())), {}
    for turn, (_route, template, methods) in enumerate(routes()):
        template = template.replace("{term}", "{pk}")
        if "get" not in methods or "{" in template.replace("{pk}", "") or template in SLOW:
            continue
        kind, _, rest = template.removeprefix("api/").partition("/")
        if "{pk}" in template and kind not in ids:
            ids[kind] = _listed(client, kind, ids["terms"])[: None if kind in EVERY_ROW else 1]
        rows = deque(ids[kind] if "{pk}" in template else [None])
        rows.rotate(turn)
        for pk in rows:
            address = "/" + template.format(pk=pk)
            statuses[address] = client.get(address).status_code
            if rest != "{pk}/" and statuses[address] not in (302, 404):
                break
    return ids, statuses


def rows_addresses(client):
    """In the API: every term, version and release, and one row of each other kind."""
    terms = _listed(client, "terms", ())
    for _route, template, methods in routes():
        if "get" in methods and (own := re.fullmatch(r"api/([\w-]+)/\{(pk|term)\}/", template)):
            for pk in _listed(client, own[1], terms)[: None if own[1] in EVERY_ROW else 1]:
                yield f"/api/{own[1]}/{pk}/"


def answers(client, addresses):
    return {address: client.get(address).json() for address in addresses}


def at(moment):
    """What is answered depends on the day, and sessions expire."""
    stopped = {"now": staticmethod(lambda tz: datetime.fromisoformat(moment))}
    return mock.patch("django.utils.timezone.datetime", type("Stopped", (SetBack,), stopped))


def schema():
    """The columns, indexes and constraints, whatever their order and names."""
    look, found = connection.introspection, set()
    with connection.cursor() as cursor:
        for table in look.table_names(cursor):
            columns = look.get_table_description(cursor, table)
            rules = look.get_constraints(cursor, table).values()
            found |= {f"{table}: {part}" for part in (*columns, *rules)}
    return found
