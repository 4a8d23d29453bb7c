"""The `details` of a release's subjects: what a student needs in order to pick classes."""

from collections.abc import Iterable
from typing import Any

import solver
from timetabling.domain.problems import TermProblem
from timetabling.domain.sheets.browsing import YEARS
from timetabling.models import CurriculumCourse, Subject
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.term import Snapshot

Kind = Subject.Kind
ROLES = CurriculumCourse.Role.values  # the most binding first


def outline(subjects: Iterable[Subject], built: TermProblem, snapshot: Snapshot) -> None:
    curricula = Curricula(snapshot)
    courses = dict(zip(built.offering_ids, built.problem.courses, strict=True))
    majors = {row.id: [row.first_id, row.second_id] for row in snapshot.combinations}
    for subject in subjects:
        if subject.kind == Kind.COURSE:
            subject.details = _structure(courses[subject.ref], built)
        elif subject.kind in YEARS:
            years = majors[subject.ref] if subject.kind == Kind.COMBINATION else [subject.ref]
            listed, barred = _listed(years, curricula, courses), curricula.barred_classes(years)
            subject.details = {"courses": listed, "barred": sorted(barred)}
            # A course that no student was seated in still belongs in its year's week.
            seated = set(subject.classes)
            for row in listed:
                classes = [built.class_ids[c] for c in courses[row["id"]].classes]
                if seated.isdisjoint(classes):
                    subject.classes += [ref for ref in classes if ref not in barred]


def _structure(course: solver.model.Course, built: TermProblem) -> dict[str, Any]:
    def section(index: int) -> dict[str, int | None]:
        parent = built.problem.classes[index].parent
        above = None if parent is None else built.class_ids[parent]
        return {"id": built.class_ids[index], "parent": above}

    configurations = [
        {
            "name": config.name,
            "subparts": [
                {"name": part.name, "classes": [section(c) for c in part.classes]}
                for part in config.subparts
            ],
        }
        for config in course.configs
    ]
    return {"configurations": configurations}


def _listed(
    years: list[int], curricula: Curricula, courses: dict[int, solver.model.Course]
) -> list[dict[str, Any]]:
    """Where a double major's years both list a course, the more binding role holds."""
    found: dict[int, dict[str, Any]] = {}
    for year in years:
        for ref, role, groups in curricula.listed(year):
            if ref not in found or ROLES.index(role) < ROLES.index(found[ref]["role"]):
                found[ref] = {"id": ref, "name": courses[ref].name, "role": role, "one_of": groups}
    return list(found.values())
