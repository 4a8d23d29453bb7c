"""What kind of import some files make."""

from collections.abc import Sequence
from pathlib import PurePath

import solver
from solver import InputError
from solver.formats.cbctt.parser import looks_like_problem
from solver.formats.school import lines as school_lines
from solver.formats.text import decode
from timetabling.exchange.imported import File
from timetabling.exchange.spreadsheets import is_spreadsheet
from timetabling.exchange.unitime.documents import header_of, session_name
from timetabling.models import ImportJob

Kind = ImportJob.Kind
TABLE_SUFFIXES = (".csv", ".tsv")


def kind_of(files: Sequence[File]) -> Kind:
    """By content. The name counts only for a table that has no two known columns."""
    if any(header_of(data) is not None for _, data in files):
        return Kind.UNITIME
    if any(is_spreadsheet(data) for _, data in files):
        return Kind.SPREADSHEETS
    named = any(PurePath(name).suffix.lower() in TABLE_SUFFIXES for name, _ in files)
    is_table = named and not any(_is_of_a_problem(data) for _, data in files)
    return Kind.SPREADSHEETS if is_table else Kind.PROBLEM


def _is_of_a_problem(data: bytes) -> bool:
    try:
        text = decode(data)
    except InputError:
        return False
    if school_lines.kind_of(text):
        return True
    return text.lstrip().startswith("<") or looks_like_problem(text) or solver.is_solution(data)


def name_in(files: Sequence[File]) -> str:
    """For a new term: its UniTime session's name, or the largest file's."""
    file_name, data = max(files, key=lambda file: len(file[1]))
    return session_name(header_of(data) or {}) or PurePath(file_name.removesuffix(".gz")).stem
