"""Recognising a file by its content, and choosing its reader or writer."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from solver.errors import InputError
from solver.formats import xml
from solver.formats.cbctt import parser as cbctt_parser
from solver.formats.cbctt import reader as cbctt_reader
from solver.formats.cbctt import solution as cbctt_solution
from solver.formats.cbctt import writer as cbctt_writer
from solver.formats.cpsolver import reader as cpsolver_reader
from solver.formats.cpsolver import solution as cpsolver_solution
from solver.formats.cpsolver import writer as cpsolver_writer
from solver.formats.fet import answer as fet_answer
from solver.formats.itc2019 import reader as itc_reader
from solver.formats.itc2019 import solution as itc_solution
from solver.formats.itc2019 import writer as itc_writer
from solver.formats.school import lines as school_lines
from solver.formats.school import reader as school_reader
from solver.formats.school import solution as school_solution
from solver.formats.text import CHOOSE_A_PROBLEM, decode
from solver.model import Problem, Timetable
from solver.school.problem import as_problem
from solver.scoring import Score

FORMATS = ("itc2019", "ctt", "ectt", "cpsolver")
_PLAIN_TEXT = ("ctt", "ectt")
_IS_SOLUTION = "The file is a solution, not a problem", "Choose the problem file that it solves."


@dataclass(frozen=True)
class ProblemFile:
    """A problem as read from a file. `timetable` is a solution that the file itself holds."""

    problem: Problem
    format: str
    timetable: Timetable | None = None
    _document: xml.Element | None = field(default=None, repr=False, compare=False)

    def read_solution(self, data: bytes, name: str = "") -> Timetable:
        with _naming(name):
            text = decode(data)
            if fet_answer.is_answer(text):
                return fet_answer.read(self.problem, xml.parse(text))
            if self.format == "school":
                if school_lines.kind_of(_not_empty(text)) != school_lines.TIMETABLE:
                    remedy = f"Choose a file that begins with {school_lines.TIMETABLE}."
                    raise InputError("The file is not a solution of this format", remedy)
                return school_solution.read(self.problem, text)
            if school_lines.kind_of(text):
                remedy = "Bring a school's timetable back with termplan convert --from."
                raise InputError("The file is a school's, and the problem is not", remedy)
            if self.format in _PLAIN_TEXT:
                if _is_xml(text) or cbctt_parser.looks_like_problem(text):
                    remedy = "Choose a file with lines of course, room, day and period."
                    raise InputError("The file is not a solution of this format", remedy)
                return cbctt_solution.read(self.problem, _not_empty(text))
            expected = "solution" if self.format == "itc2019" else "timetable"
            if not _is_xml(_not_empty(text)) or (root := xml.parse(text)).tag != expected:
                remedy = f"Choose an XML file whose root is <{expected}>."
                raise InputError("The file is not a solution of this format", remedy)
            reader = itc_solution if self.format == "itc2019" else cpsolver_solution
            return reader.read(self.problem, root)

    def write_solution(self, timetable: Timetable) -> bytes:
        if self._document is not None:
            return cpsolver_solution.mark(self._document, self.problem, timetable)
        return write_solution(self.problem, timetable, self.format)

    def tally(self, timetable: Timetable, score: Score) -> tuple[int, float]:
        """The hard violations and the total, as this format's own validator counts them.

        They differ from the score's only where a hard rule is broken.
        """
        if self.format in _PLAIN_TEXT:
            return cbctt_solution.tally(self.problem, timetable, score)
        return score.hard, score.total


def read_problem(data: bytes, name: str = "", *, formulation: str = "UD2") -> ProblemFile:
    """`name` is for error messages only. `formulation` applies to `.ctt` and `.ectt`."""
    with _naming(name):
        text = _not_empty(decode(data))
        if _is_xml(text):
            return _read_xml(xml.parse(text))
        if kind := school_lines.kind_of(text):
            if kind == school_lines.TIMETABLE:
                raise InputError(*_IS_SOLUTION)
            return ProblemFile(as_problem(school_reader.read(text)), "school")
        if cbctt_parser.looks_like_problem(text):
            tables = cbctt_parser.parse(text)
            problem = cbctt_reader.build(tables, formulation.upper())
            return ProblemFile(problem, "ectt" if tables.daily_range else "ctt")
        if cbctt_solution.looks_like_solution(text):
            raise InputError(*_IS_SOLUTION)
        raise InputError("The file is not in a format that Termplan reads", CHOOSE_A_PROBLEM)


def is_solution(data: bytes) -> bool:
    """Whether the file holds a solution alone, without its problem."""
    try:
        text = decode(data)
    except InputError:
        return False
    if _is_xml(text):
        first = re.search(r"<(\w+)", re.sub(r"(?s)<!--.*?(-->|\Z)", "", text[:20_000]))
        return first is not None and first[1] == "solution"
    if kind := school_lines.kind_of(text):
        return kind == school_lines.TIMETABLE
    return cbctt_solution.looks_like_solution(text) and not cbctt_parser.looks_like_problem(text)


def write_solution(problem: Problem, timetable: Timetable, format: str) -> bytes:
    if format == "school":
        return school_solution.write(problem, timetable)
    if _checked(format) == "cpsolver":
        return cpsolver_solution.mark(cpsolver_writer.document(problem), problem, timetable)
    return (cbctt_solution if format in _PLAIN_TEXT else itc_solution).write(problem, timetable)


def write_problem(problem: Problem, format: str) -> bytes:
    """Write as much of the problem as the format can hold."""
    if _checked(format) == "cpsolver":
        return xml.serialise(cpsolver_writer.document(problem))
    if format in _PLAIN_TEXT:
        return cbctt_writer.write(problem, extended=format == "ectt")
    return itc_writer.write(problem)


def _read_xml(root: xml.Element) -> ProblemFile:
    if root.tag == "problem":
        return ProblemFile(itc_reader.read(root), "itc2019")
    if root.tag in fet_answer.ROOTS:
        remedy = "Choose the problem that was exported. FET's files are read as its solutions."
        raise InputError("The file is FET's", remedy)
    if root.tag == "solution":
        raise InputError(*_IS_SOLUTION)
    if root.tag != "timetable" or root.find("classes") is None:
        cause = f"The file is XML, but its <{root.tag}> is not a timetabling problem"
        raise InputError(cause, CHOOSE_A_PROBLEM)
    problem, timetable = cpsolver_reader.read(root)
    placed = zip(problem.classes, timetable.placements, strict=True)
    solved = any(here and not item.committed for item, here in placed)
    return ProblemFile(problem, "cpsolver", timetable if solved else None, root)


def _checked(format: str) -> str:
    if format not in FORMATS:
        raise InputError(f"There is no format {format}", f"Use one of {', '.join(FORMATS)}.")
    return format


def _is_xml(text: str) -> bool:
    return re.match(r"\s*<", text) is not None


def _not_empty(text: str) -> str:
    if not text or text.isspace():
        raise InputError("The file is empty", "Export or copy it again.")
    return text


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise
