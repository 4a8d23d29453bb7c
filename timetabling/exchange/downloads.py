"""A version or a term as a file."""

from dataclasses import replace
from typing import NamedTuple

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

import solver
from solver.formats.school.converting import school_file
from timetabling.domain.problems import build_problem
from timetabling.exchange.itc2019 import with_file_ids
from timetabling.exchange.unitime.export import write_timetable
from timetabling.models import Term, Timetable

FORMAT_NAMES = {
    "itc2019": "ITC 2019 XML",
    "cpsolver": "CPSolver XML",
    "ctt": "ITC 2007 (.ctt)",
    "ectt": "ITC 2007 (.ectt)",
    "school": "Termplan school",
    "unitime": "UniTime XML",
}
LONGEST_FILE_NAME = 100


class Download(NamedTuple):
    name: str
    content_type: str
    data: bytes

    def as_response(self) -> HttpResponse:
        headers = {"Content-Disposition": content_disposition_header(True, self.name)}
        return HttpResponse(self.data, self.content_type, headers=headers)


def format_of(term: Term) -> str:
    return term.source_format or "itc2019"


def download_solution(version: Timetable) -> Download:
    """Write the version in the format that its term came from."""
    term, file_format = version.term, format_of(version.term)
    if file_format == "unitime":
        return download_unitime(version)
    built = build_problem(term, as_of=version)
    problem = with_file_ids(term, built.problem) if file_format == "itc2019" else built.problem
    timetable = built.load(version)
    if built.of_groups:  # they are no students of the term
        problem, timetable = replace(problem, students=()), replace(timetable, enrollments=())
    data = solver.write_solution(problem, timetable, file_format)
    stem = file_stem(f"{term} {version}")
    if file_format in ("ctt", "ectt", "school"):
        return Download(f"{stem}.sol", "text/plain; charset=utf-8", data)
    return Download(f"{stem}.xml", "application/xml", data)


def download_unitime(version: Timetable) -> Download:
    stem = file_stem(f"{version.term} {version}")
    return Download(f"{stem}-unitime.xml", "application/xml", write_timetable(version))


def download_itc2019(term: Term) -> Download:
    data = solver.write_problem(with_file_ids(term, build_problem(term).problem), "itc2019")
    return Download(f"{file_stem(term.name)}-itc2019.xml", "application/xml", data)


def download_school(term: Term) -> Download:
    data, _ = school_file(build_problem(term).problem)
    return Download(f"{file_stem(term.name)}-school.txt", "text/plain; charset=utf-8", data)


def file_stem(name: str, otherwise: str = "timetable") -> str:
    return slugify(name)[:LONGEST_FILE_NAME] or otherwise
