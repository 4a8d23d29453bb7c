"""A version as a file."""

from typing import NamedTuple

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

import solver
from timetabling.domain.problems import build_problem
from timetabling.models import Term, Timetable

FORMAT_NAMES = {
    "itc2019": "ITC 2019 XML",
    "cpsolver": "CPSolver XML",
    "ctt": "ITC 2007 (.ctt)",
    "ectt": "ITC 2007 (.ectt)",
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
    built, file_format = build_problem(version.term, as_of=version), format_of(version.term)
    data = solver.write_solution(built.problem, built.load(version), file_format)
    stem = slugify(f"{version.term} {version}")[:LONGEST_FILE_NAME] or "timetable"
    if file_format in ("ctt", "ectt"):
        return Download(f"{stem}.sol", "text/plain; charset=utf-8", data)
    return Download(f"{stem}.xml", "application/xml", data)
