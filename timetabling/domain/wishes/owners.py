"""Whose wishes they are, and whose a class inherits."""

from hashlib import sha256

from django.db.models import Model

from timetabling.models import Class, Cohort, Instructor, Room, Subpart

Wisher = Class | Subpart | Instructor
Owner = Wisher | Cohort | Room


class Overtaken(Exception):
    """Someone else has saved since the revision was read."""


def digest(values: object) -> str:
    """A revision. Being taken from the content, it notices imports and deletions too."""
    return sha256(repr(values).encode()).hexdigest()[:16]


def field_of(row: Model) -> str:
    """The foreign key by which preferences and rules refer to such a row."""
    name = str(row._meta.model_name)
    return {"class": "klass", "roomgroup": "group"}.get(name, name)


def above(owner: Owner) -> list[Wisher]:
    if not isinstance(owner, Class):
        return []
    return [*filter(None, [owner.subpart]), *owner.instructors.all()]
