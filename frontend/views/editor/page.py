"""The editor's page. Its scripts do the rest through the API."""

from typing import Any

from django.db.models import Manager
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR

from frontend.views.editor.words import KINDS, WORDS
from frontend.wording import CRITERIA
from timetabling.models import Timetable
from timetabling.models.jobs import LONGEST_SOLVE


def page(request: HttpRequest, pk: int) -> HttpResponse:
    """Unlike the other tabs it needs no report, which every move puts out of date."""
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    term = version.term
    present: dict[str, Manager[Any]] = {
        "classification": term.curricula,
        "combination": term.combinations,
        "cohort": term.cohorts,
        "rooms": term.rooms,
        "room": term.rooms,
        "instructor": term.instructors,
        "department": term.departments,
        "course": term.offerings,
        "student": term.students,
    }
    kinds = [kind for kind, rows in present.items() if rows.exists()] or ["course"]
    setup = {
        "api": f"{reverse('api:version-detail', args=[pk])}editor/",
        "pages": {name: reverse(name, args=[0]) for name in ("editor", "solve", "term-class")},
        "reports": {name: reverse(name, args=[pk]) for name in ("version", "rules")},
        "criteria": [
            {"key": key, "label": label, "url": reverse(name, args=[pk], query={"only": only})}
            for key, (label, _meaning, (name, only)) in CRITERIA.items()
        ],
        "kinds": kinds,
        "kindNames": KINDS,
        "days": list(WEEKDAYS_ABBR.values()),
        "holidays": list(term.holidays.values("name", "starts_on", "ends_on")),
        "words": WORDS,
    }
    context = {
        "version": version,
        "term": term,
        "release": version.releases.filter(current=True).first(),
        "kinds": {kind: KINDS[kind] for kind in kinds},
        "longest_solve": LONGEST_SOLVE,
        "setup": setup,
    }
    return render(request, "editor/page.html", context)
