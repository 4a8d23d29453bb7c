"""A term as the folder that `termplan phased` reads."""

import io
from dataclasses import replace
from zipfile import ZIP_DEFLATED, ZipFile

from solver.phased.folder import Dataset, files_of
from solver.phased.model import Programme
from timetabling.domain.subjects.dataset import build_dataset
from timetabling.exchange.downloads import Download, file_stem
from timetabling.models import Term


def export_folder(term: Term) -> Download:
    """A zip file. Absences, preferences, rules and rooms have no place in it."""
    data = build_dataset(term)
    programme = _with_short_names(data.programme, dict(term.offerings.values_list("code", "name")))
    recent = set(data.passes) - set(data.history)
    dataset = Dataset(
        programme=programme,
        forecast=data.forecast,
        history=data.history,
        students=data.students,
        passes=data.history + tuple(one for one in data.passes if one in recent),
    )
    out = io.BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        for name, contents in files_of(dataset).items():
            archive.writestr(name, contents)
    stem = file_stem(term.name, "termplan")
    return Download(f"{stem}.zip", "application/zip", out.getvalue())


def _with_short_names(programme: Programme, titles: dict[str, str]) -> Programme:
    """In the files, neither a course's name nor a section's repeats the course's code."""
    problem = programme.problem
    classes = list(problem.classes)
    for course in problem.courses:
        for at in course.classes:
            classes[at] = replace(classes[at], name=classes[at].key.removeprefix(f"{course.key} "))
    courses = tuple(replace(course, name=titles.get(course.key, "")) for course in problem.courses)
    return replace(programme, problem=replace(problem, classes=tuple(classes), courses=courses))
