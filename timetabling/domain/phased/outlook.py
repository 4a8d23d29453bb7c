"""What the term's data says before anything is solved: delays, groups and the capacity check."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from django.core.cache import cache
from django.db import transaction
from django.db.models import Count, Max
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from solver import InputError
from solver.phased.demand import estimate
from solver.phased.results import Demand
from timetabling import models as m
from timetabling.domain.access import Visitor
from timetabling.domain.editing.scope import lock, rows_of
from timetabling.domain.phased.fingerprints import digest, fingerprints_of
from timetabling.domain.phased.naming import Names, Stored
from timetabling.domain.phased.settings import dataset_of, settings_of
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.subjects.sections import add_sections
from timetabling.models import PhasedSettings, Term

KEPT_SECONDS = 3600
TABLES = {
    "subjects": m.StudySubject,
    "courses": m.SubjectCourse,
    "expected": m.ExpectedStudent,
    "exams": m.ExamRecord,
    "registered": m.Registration,
}


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """With an `obstacle`, the data cannot be planned and the rest is empty."""

    obstacle: str = ""
    fingerprints: dict[str, str] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    delays: list[Stored] = field(default_factory=list)
    groups: list[Stored] = field(default_factory=list)
    shortages: list[Stored] = field(default_factory=list)

    @property
    def crowded_courses(self) -> list[Stored]:
        """Those without room for groups that stay under the target, the most wanted first."""
        courses = [course for one in self.groups for course in one["crowded_out"]]
        by_id, wanted = {one["id"]: one for one in courses}, Counter(one["id"] for one in courses)
        return [by_id[pk] for pk, _count in wanted.most_common()]

    @property
    def extra_sections(self) -> int:
        return sum(one["extra_sections"] for one in self.shortages)


def demand_of(data: TermDataset, settings: PhasedSettings) -> Demand:
    """A pair that is left out has no groups, but still counts in the capacity check."""
    demand = estimate(data.programme, data.forecast, data.history)
    kept = (one for one in demand.quanta if sorted(one.subjects) not in settings.dropped_pairs)
    return replace(demand, quanta=tuple(kept))


def outlook_of(term: Term) -> Outlook:
    """Every page of the flow asks, so it is kept until the term's next edit."""
    edits = term.edits.exclude(kind__in=("timetable", "release"))
    marks = term.pk, term.created_at, edits.aggregate(Count("id"), Max("at")), get_language()
    key = f"outlook:{digest(marks)}"
    return cache.get_or_set(key, lambda: _outlook(term), KEPT_SECONDS) or Outlook()


@transaction.atomic
def accept_sections(user: Visitor, term: Term, courses: list[int] | None = None) -> int:
    """Add the proposed sections of these courses, or else of all. Returns how many."""
    lock(term)
    offerings, added = term.offerings.in_bulk(), 0
    if not set(courses or ()) <= offerings.keys():
        raise InputError(_("That course is not in this term"), _("Choose among the proposed ones."))
    for one in outlook_of(term).shortages:
        if one["extra_sections"] and (courses is None or one["course"]["id"] in courses):
            added += len(add_sections(user, offerings[one["course"]["id"]], one["extra_sections"]))
    return added


def count_rows(term: Term) -> dict[str, int]:
    return {name: rows_of(model, term).count() for name, model in TABLES.items()}


def _outlook(term: Term) -> Outlook:
    counts, settings = count_rows(term), settings_of(term)
    if not counts["courses"]:
        return Outlook(counts=counts)
    try:
        data = dataset_of(term, settings)
        demand = demand_of(data, settings)
    except InputError as error:
        return Outlook(counts=counts, obstacle=str(error))
    programme, names = data.programme, Names(data)
    listings, target = programme.listings, settings.target_credits
    return Outlook(
        fingerprints=fingerprints_of(data, settings),
        counts={
            **counts,
            "sections": sum(len(programme.sections(course)) for course in listings),
            "mains": sum(one.main for one in listings.values()),
            "small_halls": sum(listings[one.course].main for one in demand.shortages),
            "displaced": len(demand.displaced),
            "light_groups": sum(programme.credits(one.courses) < target for one in demand.quanta),
            "planned": len(data.forecast),
        },
        delays=_delays(data, demand, names),
        groups=sorted(_groups(data, demand, names), key=lambda one: not one["crowded_out"]),
        shortages=[
            one._asdict() | {"course": names.course(one.course)} for one in demand.shortages
        ],
    )


def _delays(data: TermDataset, demand: Demand, names: Names) -> list[Stored]:
    programme = data.programme
    passes = Counter(one.course for one in data.history)
    return [
        {
            "course": names.course(course),
            "subject": names.subject(programme.listings[course].subject),
            "study_term": programme.listings[course].term,
            "passes": passes[course],
            "delay": round(delay, 4),
            "sections": len(programme.sections(course)),
            "displaced": len(demand.displaced.intersection(programme.sections(course))),
        }
        for course, delay in sorted(demand.delays.items(), key=lambda pair: -pair[1])
    ]


def _groups(data: TermDataset, demand: Demand, names: Names) -> list[Stored]:
    listings = data.programme.listings

    def named(courses: Iterable[int]) -> list[Stored]:
        return [names.course(course) for course in sorted(courses)]

    return [
        {
            "name": name,
            "study_term": one.term,
            "size": one.size,
            "credits": data.programme.credits(one.courses),
            "courses": named(c for c in one.courses if listings[c].term >= one.term),
            "displaced": named(c for c in one.courses if listings[c].term < one.term),
            "mains": named(one.mains),
            "crowded_out": named(one.crowded_out),
        }
        for name, one in zip(names.groups(demand.quanta), demand.quanta, strict=True)
    ]
