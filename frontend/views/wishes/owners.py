"""What every page of wishes says of a class, subpart, instructor or room."""

from typing import Any

from frontend.editing.layout import address_of
from timetabling.domain.editing.scope import term_of
from timetabling.domain.history import kind_of
from timetabling.domain.wishes.owners import Owner
from timetabling.models.rule_words import title_of


def owner_context(owner: Owner) -> dict[str, Any]:
    kind = kind_of(type(owner))
    sections = {"class": "term-classes", "subpart": "courses"}
    return {
        "term": term_of(owner),
        "owner": owner,
        "kind": kind,
        "title": title_of(owner),
        "back": address_of(owner),
        "section": sections.get(kind, f"{kind}s"),
    }
