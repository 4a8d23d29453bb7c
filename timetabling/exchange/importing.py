"""Files become a term, each kind by its own reader."""

from collections.abc import Sequence
from pathlib import PurePath

from django.conf import settings
from django.db import transaction
from django.utils import timezone

import solver
from solver import InputError
from solver.formats.text import CHOOSE_A_PROBLEM
from timetabling.domain.problems import build_problem
from timetabling.exchange.imported import File, Imported, OnProgress, unwatched
from timetabling.exchange.listing import snapshot_of
from timetabling.exchange.recognising import Kind, kind_of
from timetabling.exchange.spreadsheets import Options, import_spreadsheets
from timetabling.exchange.unitime.importing import import_unitime
from timetabling.models import Term
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot.calendar import next_semester_start
from timetabling.storage.writing import name_taken, store_snapshot

PROBLEM_STEPS = 4
COUNTED = (
    "departments",
    "buildings",
    "rooms",
    "instructors",
    "offerings",
    "classes",
    "rules",
    "cohorts",
    "students",
    "demands",
)


def import_term(
    files: Sequence[File],
    name: str,
    formulation: str = "UD2",
    *,
    only_new: bool = False,
    sheets: Options | None = None,
) -> Imported:
    """Import all of the files or, raising InputError, none. They are recognised by content.

    A problem file makes a new term. The other kinds can go into an existing one, unless `only_new`.
    """
    name = checked_name(name)
    term = Term.objects.filter(name=name).first()
    if term and only_new:
        raise name_taken(name)
    if (kind := kind_of(files)) == Kind.UNITIME:
        return import_unitime(files, term or name)
    if kind == Kind.SPREADSHEETS:
        return import_spreadsheets(files, term or name, sheets)
    return import_problem(files, term or name, formulation)


def import_problem(
    files: Sequence[File], into: Term | str, formulation: str, on_progress: OnProgress = unwatched
) -> Imported:
    """`into` must be the name for a new term."""
    on_progress(0, PROBLEM_STEPS)
    try:
        file_name, source, solutions = _read(files, formulation)
    except InputError as error:
        if error.remedy == CHOOSE_A_PROBLEM:
            error.remedy = "Choose a workbook, CSV, UniTime's or ITC 2019 XML, .ctt or .ectt."
        raise
    if isinstance(into, Term):  # after reading, so that a file of no known kind says so first
        remedy = "A problem file makes a new term: upload it as one, under another name."
        raise InputError(name_taken(into.name).cause, remedy)
    on_progress(1, PROBLEM_STEPS)
    try:
        snapshot = snapshot_of(source.problem, into, next_semester_start(timezone.localdate()))
        snapshot.source_format, snapshot.time_zone = source.format, settings.TIME_ZONE
        on_progress(2, PROBLEM_STEPS)
        with transaction.atomic():
            term = store_snapshot(snapshot)
            on_progress(3, PROBLEM_STEPS)
            stored = build_problem(term) if solutions else None
            timetables = [stored.save(found, label) for label, found in solutions if stored]
    except InputError as error:
        error.file = error.file or file_name
        raise
    created = {table: len(getattr(snapshot, table)) for table in COUNTED}
    return Imported(term, created | {"timetables": len(timetables)}, timetables)


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not name:
        raise InputError("The term has no name", "Give it one, such as Autumn 2027.")
    if len(name) > NAME_LENGTH or not name.isprintable():
        remedy = f"Use at most {NAME_LENGTH} characters, and no control characters."
        raise InputError("The term's name cannot be used", remedy)
    return name


def _read(
    files: Sequence[File], formulation: str
) -> tuple[str, solver.ProblemFile, list[tuple[str, solver.Timetable]]]:
    """Return the problem's file name, the problem, and each solution with a name for it."""
    if not files:
        raise InputError("No file was given", "Choose a problem file.")
    # Where there are only solutions, reading one as a problem says so.
    candidates = [file for file in files if not solver.is_solution(file[1])] or [files[0]]
    read = [
        (file, solver.read_problem(file[1], file[0], formulation=formulation))
        for file in candidates
    ]
    # A solved CPSolver file is a problem too, but beside its unsolved one it is the solution.
    (chosen, source), *others = sorted(read, key=lambda pair: pair[1].timetable is not None)
    for (other_name, _), other in others:
        if other.timetable is None or other.format != source.format:
            remedy = "Import each problem as a term of its own."
            raise InputError(
                f"This is a second problem, after {chosen[0]}", remedy, file=other_name
            )
    rest = list(files)
    rest.remove(chosen)
    solutions = [(_label(chosen[0]), source.timetable)] if source.timetable else []
    solutions += [(_label(name), source.read_solution(data, name)) for name, data in rest]
    return chosen[0], source, solutions


def _label(file_name: str) -> str:
    return "Imported from " + "".join(filter(str.isprintable, PurePath(file_name).name))
