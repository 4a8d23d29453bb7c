"""Every readable route, and what its pages link to."""

import re
from collections import deque
from urllib.parse import parse_qsl, urljoin, urlsplit

import lxml.html

from tests.access.walking import routes

SLOW = ("api/schema/", "api/docs/")


def addresses(samples):
    readable = (path for route, path, methods in routes() if "get" in methods and route not in SLOW)
    return [samples.address(path) for path in readable]


def document_of(response):
    is_page = response.get("Content-Type", "").startswith("text/html") and response.content.strip()
    return lxml.html.document_fromstring(response.text) if is_page else None


def _traits(address):
    parts = urlsplit(address)
    path, query = re.sub(r"\d+", "", parts.path), parse_qsl(parts.query)
    return {path, *((path, name, value if name in ("do", "only") else "") for name, value in query)}


def crawl(client, starts, followed=""):
    """Each address that has a new route or parameter, with its response and any document.

    Links are followed if the pattern `followed` is found in them.
    """
    waiting, seen = deque(starts), set()
    while waiting:
        if (traits := _traits(address := waiting.popleft())) <= seen:
            continue
        seen |= traits
        response = client.get(address)
        document = document_of(response)
        yield address, response, document
        links = [] if document is None else document.xpath("//a/@href | //@hx-get")
        links = [link for link in links if re.search(followed, link)]
        links = (urljoin(address, link) for link in (*links, response.get("Location", "")))
        waiting.extend(link.partition("#")[0] for link in links if re.match(r"/(?!/|api/)", link))
