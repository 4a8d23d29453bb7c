"""A plan's draft as a version."""

from collections.abc import Mapping
from itertools import count

from django.utils.translation import gettext as _

from solver.model import Time
from timetabling.domain.phased.groups import store_groups
from timetabling.domain.phased.naming import Stored
from timetabling.domain.versions.storing import Contents, write_version
from timetabling.models import PhasedJob, Term, Timetable


def save_draft(
    job: PhasedJob, draft: Stored, added: Mapping[int, int] | None = None
) -> tuple[Timetable, Stored]:
    """The version, and the job's details. `added` gives the ids of a remedy's sections."""
    term, ids = job.term, added or {}
    called = {row.pk: str(row) for row in term.classes.only("code", "name")}
    groups = [
        one | {"id": pk, "classes": [ids.get(ref, ref) for ref in one["classes"]]}
        for pk, one in zip(store_groups(job, draft["groups"]), draft["groups"], strict=True)
    ]
    places = {ids.get(ref, ref): (Time(**time), rooms) for ref, time, rooms in draft["places"]}
    seats = [(one["id"], pk) for one in groups for pk in one["classes"]]
    version = Timetable(term=term, name=_unused_name(term))
    write_version(version, Contents(places, seats))
    sections = [
        one | {"id": pk, "name": called[pk]}
        for one in draft["sections"]
        if (pk := ids.get(one["id"], one["id"])) in called
    ]
    groups.sort(key=lambda one: (-len(one["missed"]), -one["isolated"]))
    return version, {"groups": groups, "sections": sections}


def _unused_name(term: Term) -> str:
    taken = set(term.timetables.values_list("name", flat=True))
    return next(name for n in count(1) if (name := _("Plan %d") % n) not in taken)
