"""What makes a school's release read well to a pupil."""

from collections.abc import Iterable, Sequence

from timetabling.domain.problems import TermProblem
from timetabling.models import CurriculumCourse, Entry, Subject
from timetabling.snapshot.term import Snapshot

Role = CurriculumCourse.Role


def name_by_subject(entries: Iterable[Entry], term: Snapshot) -> None:
    """Only the planner needs to tell Maths 7A (1) from Maths 7A (2)."""
    lessons = {row.id for row in term.classes if row.periods}
    for entry in (one for one in entries if one.ref in lessons and one.courses):
        if entry.name.rpartition(" (")[0] == entry.courses[0]["name"]:
            entry.name = entry.courses[0]["name"]


def mark_options(subjects: Iterable[Subject], entries: Sequence[Entry], built: TermProblem) -> None:
    """The lessons that a base group has only through its optional groups are electives."""
    courses = {entry.ref: entry.courses for entry in entries}
    groups = dict(zip(built.cohort_ids, built.problem.cohorts, strict=False))
    for subject in (one for one in subjects if one.kind == Subject.Kind.COHORT):
        own = {built.class_ids[c] for c in groups[subject.ref].classes}
        if own.issuperset(subject.classes):
            continue
        rows = {
            course["id"]: course | {"role": role.value, "one_of": []}
            for role, refs in ((Role.ELECTIVE, subject.classes), (Role.COMPULSORY, sorted(own)))
            for ref in refs
            for course in courses[ref]
        }
        subject.details = {
            "courses": list(rows.values()),
            "options": sorted({*subject.classes} - own),
        }
