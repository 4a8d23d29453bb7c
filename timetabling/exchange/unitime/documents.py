"""Recognising UniTime's files by their content, and parsing them."""

import html
import re
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from solver import InputError
from solver.formats import xml
from solver.formats.text import decode
from timetabling.exchange.imported import File
from timetabling.exchange.unitime.usage import READ

SESSION = ("campus", "year", "term")
HEAD = 50_000
_KINDS = {kind.lower(): kind for kind in READ}
_COMMENT = re.compile(r"(?s)<!--.*?(-->|\Z)")
_START_TAG = re.compile(r"<(\w+)([^<>]*)")
_ATTRIBUTE = re.compile(r"""\b(\w+)\s*=\s*(["'])(.*?)\2""")


class Document(NamedTuple):
    file: str
    kind: str
    root: xml.Element
    parts: int


def header_of(data: bytes) -> dict[str, str] | None:
    """The root's attributes, if this is a data exchange file. It need not be well formed."""
    try:
        head = _COMMENT.sub("", decode(data)[:HEAD]).lstrip()
    except InputError:
        return None
    tags = _START_TAG.findall(head) if head.startswith("<") else []
    if not tags:
        return None
    root, inner = tags[0][0].lower(), [tag for tag, _rest in tags[1:]]
    header = {name: html.unescape(value) for name, _quote, value in _ATTRIBUTE.findall(tags[0][1])}
    names_session = header.keys() >= set(SESSION)
    if root == "timetable":  # CPSolver's problems have the same root
        return header if inner[:1] == ["class"] or (names_session and not inner) else None
    return header if root in _KINDS or (names_session and root != "solution") else None


def session_name(header: dict[str, str]) -> str:
    """Such as "Fal 2010 (woebegon)"; empty if the header does not say."""
    if not all(header.get(name) for name in SESSION):
        return ""
    return "{term} {year} ({campus})".format_map(header)


def parse(file: File, earlier: Iterable[Document]) -> Document:
    """The limit is on all the files together, as all their trees are held at once."""
    name, data = file
    try:
        parts = xml.count_parts(text := decode(data))
        xml.check_parts(parts + sum(document.parts for document in earlier))
        root = xml.parse(text)
        if root.tag.lower() not in _KINDS:
            cause = _("Termplan does not read UniTime's <%s> files") % root.tag
            raise xml.fail(root, cause, _("It reads these: %s.") % ", ".join(READ))
    except InputError as error:
        error.file = name
        raise
    return Document(name, _KINDS[root.tag.lower()], root, parts)
