"""Odd values, and requests that must not end in a server error."""

import json
from copy import deepcopy

from django.db import transaction
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.fuzzing.campaign import EFFORT, chance

TEXTS = (
    *("", " ", "\0", "a\0b", "²", "-1", "0", "0.5", "nan", "inf", "1e400", "32768", "999999999"),
    *("2147483648", "9" * 18, "9" * 19, "9" * 5000, "x" * 300, "%s{0}", "a\r\nb", "../x", "[]"),
    *("0001-01-01", "9999-12-31", "24:00", "23:59", "0:00", "class:0", "room-" + "9" * 30, "1:2"),
)
VALUES = (
    *TEXTS,
    *("\ud800", None, True, -1, 0, 0.5, 32768, 2**31 - 1, 2**31, 2**63, 10**400, 1e308, -1e308),
    *(1e-320, float("nan"), float("inf"), [], [[]], [None], [{}], ["\0"], [2**63], {}, {"\0": 1}),
)
DOCUMENTS = (
    *(b"", b"null", b"1", b'"x"', b"[]", b"[{}]", b"{", b"\xff", b'{"\\ud800": 1}'),
    *(b"[" * depth + b"]" * depth for depth in (500, 100_000)),
)


def as_json(body):
    return json.dumps(body).replace("Infinity", "1e999").encode()


def as_form(body):
    return encode_multipart(BOUNDARY, {k: v for k, v in body.items() if v is not None})


def places_in(value, path=()):
    """The path to every part of a JSON value."""
    parts = value.items() if isinstance(value, dict) else ()
    for key, part in enumerate(value[:1]) if isinstance(value, list) else parts:
        yield (*path, key)
        yield from places_in(part, (*path, key))


def replaced(value, path, new):
    holder = value = deepcopy(value)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = new
    return value


def send(campaign, client, method, address, data=b"", kind=MULTIPART_CONTENT, then=(), note=""):
    """If it writes, the addresses in `then` must still open. Everything is undone."""
    cookies, response = deepcopy(client.cookies), None
    client.raise_request_exception = True
    with campaign.case(f"{method} {address[:200]} {note}"), transaction.atomic():
        response = client.generic(method.upper(), address, data, kind)
        status = response.status_code
        assert status < 500, status
        campaign.counts[f"{status // 100}xx" if status != 404 else "404"] += 1
        if method.upper() != "GET" and status in (200, 201, 302) and not response.templates:
            for other in then:
                assert client.get(other).status_code < 500
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def some(cases, count, *name):
    """So many for each unit of effort."""
    return cases if len(cases) <= count * EFFORT else chance(*name).sample(cases, count * EFFORT)


def aftermath(samples):
    """What reads nearly all of a term."""
    term, version = samples.ids["terms"], samples.ids["versions"]
    return f"/terms/{term}/checks/", f"/versions/{version}/", f"/terms/{term}/itc2019/download/"
