"""A term as a file for FET, and FET's answer as a version."""

from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError, ProblemFile
from solver.formats.fet.answer import CHOOSE_THE_ANSWER, is_answer
from solver.formats.fet.writer import export, losses_of
from solver.formats.itc2019.losses import Loss
from solver.formats.text import CHOOSE_A_PROBLEM, decode
from timetabling.domain import access, history
from timetabling.domain.problems import build_problem
from timetabling.domain.roles import Visitor
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.downloads import Download, file_stem
from timetabling.exchange.uploads import read_uploads
from timetabling.models import Term, Timetable

ANSWER_SUFFIXES = ("_activities.xml", "_data_and_timetable.fet")


def fet_losses(term: Term) -> list[Loss]:
    return losses_of(build_problem(term).problem)


def download_fet(term: Term) -> Download:
    stem = file_stem(term.name, "term")
    return Download(f"{stem}.fet", "application/xml", export(build_problem(term).problem).data)


def upload_fet_answer(term: Term, file: UploadedFile, by: Visitor) -> Timetable:
    """Make a new version. A zip file of FET's results will do."""
    access.require_edit(by, term)
    files = read_uploads([file])
    answers = (one for suffix in ANSWER_SUFFIXES for one in files if one[0].endswith(suffix))
    name, data = next(answers, files[0])
    try:
        if not is_answer(decode(data)):
            raise InputError(_("The file is not FET's timetable"), CHOOSE_THE_ANSWER)
    except InputError as error:
        remedy = CHOOSE_THE_ANSWER if error.remedy == CHOOSE_A_PROBLEM else error.remedy
        raise InputError(error.cause, remedy, file=name, line=error.line) from None
    built = build_problem(term)
    timetable = ProblemFile(built.problem, "fet").read_solution(data, name)
    label = "".join(filter(str.isprintable, PurePath(name).name))
    with transaction.atomic():
        number = term.timetables.filter(name__startswith="FET ").count() + 1
        version = built.save(timetable, f"FET {number}")
        changes = [(_("Version"), "", version.name)]
        history.record(term, by, "imported", label=label, changes=changes, rescores=False)
    report_of(version)
    return version
