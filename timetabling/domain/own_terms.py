"""The terms in which someone teaches or studies: what their home page shows."""

from dataclasses import dataclass

from django.utils import timezone

from timetabling.domain.publishing import published
from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Role, Visitor, own_code
from timetabling.models import Instructor, Release, Student, Subject, Term


@dataclass
class OwnTerm:
    """`weeks` are the published ones that concern them: their own, or their curricula's."""

    term: Term
    release: Release | None
    weeks: list[Subject]
    instructor: Instructor | None = None
    student: Student | None = None
    has_timetable: bool = False

    @property
    def published(self) -> bool:
        return self.release is not None


def known_as(user: Visitor) -> list[Instructor | Student]:
    """Who the account's code is in each term, the latest first."""
    teaching = Instructor.objects.filter(code=own_code(user, Role.INSTRUCTOR))
    studying = Student.objects.filter(code=own_code(user, Role.STUDENT), generated=False)
    latest = ("-term__starts_on", "-term")
    return [
        *teaching.select_related("term").order_by(*latest),
        *studying.select_related("term").order_by(*latest),
    ]


def own_terms(user: Visitor) -> list[OwnTerm]:
    """The latest first. A student learns of a term only once it is published."""
    releases = {release.term_id: release for release in published()}
    found = []
    for row in known_as(user):
        release = releases.get(row.term_id)
        listed = bool(release and own_week(user, release))
        if isinstance(row, Instructor):
            weeks = _weeks(release, Subject.Kind.INSTRUCTOR, [row.pk])
            found.append(OwnTerm(row.term, release, weeks, instructor=row, has_timetable=listed))
        elif release:
            years = [year.pk for year in row.classifications.all()]
            weeks = _weeks(release, Subject.Kind.CLASSIFICATION, years)
            found.append(OwnTerm(row.term, release, weeks, student=row, has_timetable=listed))
    return found


def term_at_hand(terms: list[OwnTerm]) -> Release | None:
    """Of those with a timetable: the term under way, or else the next, or else the last."""
    releases = [own.release for own in terms if own.release and own.has_timetable]
    unfinished = [one for one in releases if one.date_of(7 * one.weeks) > timezone.localdate()]
    return unfinished[-1] if unfinished else next(iter(releases), None)


def _weeks(release: Release | None, kind: str, refs: list[int]) -> list[Subject]:
    return list(release.subjects.filter(kind=kind, ref__in=refs)) if release else []
