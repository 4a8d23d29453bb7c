"""The terms in which someone teaches or studies: what their home page shows."""

from dataclasses import dataclass
from itertools import chain

from django.shortcuts import get_object_or_404
from django.utils import timezone

from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Role, Visitor, own_code
from timetabling.models import Classification, Instructor, Release, Student, Subject, Term
from timetabling.storage.rows import row_of, rows_of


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
    current, found = {release.term_id: release for release in rows_of(Release, current=True)}, []
    if code := own_code(user, Role.INSTRUCTOR):
        for teacher in rows_of(Instructor, code=code):
            own = _own_term(user, teacher.term_id, current.get(teacher.term_id))
            own.instructor = teacher
            own.weeks = _weeks(own.release, Subject.Kind.INSTRUCTOR, [teacher.pk])
            found.append(own)
    elif code := own_code(user, Role.STUDENT):
        for term_id, release in current.items():
            if student := row_of(Student, term_id=term_id, code=code, generated=False):
                own = _own_term(user, term_id, release)
                years = rows_of(Classification, students=student.pk)
                own.student = student
                own.weeks = _weeks(release, Subject.Kind.CLASSIFICATION, [y.pk for y in years])
                found.append(own)
    return sorted(found, key=lambda own: (own.term.starts_on, own.term.pk), reverse=True)


def _own_term(user: Visitor, term_id: int, release: Release | None) -> OwnTerm:
    term = row_of(Term, id=term_id) or get_object_or_404(Term, pk=term_id)
    return OwnTerm(term, release, [], has_timetable=bool(release and own_week(user, release)))


def term_at_hand(terms: list[OwnTerm]) -> Release | None:
    """Of those with a timetable: the term under way, or else the next, or else the last."""
    releases = [own.release for own in terms if own.release and own.has_timetable]
    unfinished = [one for one in releases if one.date_of(7 * one.weeks) > timezone.localdate()]
    return unfinished[-1] if unfinished else next(iter(releases), None)


def _weeks(release: Release | None, kind: str, refs: list[int]) -> list[Subject]:
    found = (rows_of(Subject, sheet_id=release.pk, kind=kind, ref=ref) for ref in refs if release)
    return sorted(chain.from_iterable(found), key=lambda subject: subject.pk)
