"""Files sent from a page or through the API."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.reports import report_of
from timetabling.exchange.imported import File, Imported
from timetabling.exchange.importing import import_term
from timetabling.exchange.spreadsheets import import_spreadsheets, is_spreadsheet
from timetabling.exchange.unitime.documents import header_of, session_name
from timetabling.exchange.unitime.importing import import_unitime
from timetabling.models import Term

FORMULATIONS = ("UD1", "UD2", "UD3", "UD4", "UD5")


def upload_term(
    files: Sequence[UploadedFile], name: str = "", formulation: str = "UD2"
) -> Imported:
    """Make a new term. Without a name it takes its UniTime session's, or the largest file's."""
    contents = read_uploads(files)
    if not name and any(is_spreadsheet(data) for _, data in contents):
        return import_spreadsheets(contents, "")  # their sheet Term names it
    if not name:
        file_name, data = max(contents, key=lambda file: len(file[1]))
        name = session_name(header_of(data) or {}) or PurePath(file_name).stem
    return _scored(import_term(contents, name, formulation, only_new=True))


def upload_unitime(
    term: Term, files: Sequence[UploadedFile], *, by: str = "", preview: bool = False
) -> Imported:
    imported = import_unitime(read_uploads(files), term, by=by, preview=preview)
    return replace(imported, timetables=[]) if preview else _scored(imported)


def holds_spreadsheets(files: Sequence[UploadedFile]) -> bool:
    found = any(is_spreadsheet(data) for _, data in read_uploads(files))
    for file in files:
        file.seek(0)
    return found


def read_uploads(files: Sequence[UploadedFile]) -> list[File]:
    if sum(file.size or 0 for file in files) > settings.MAX_UPLOAD_BYTES:
        raise InputError(
            _("The upload is larger than %d MB") % (settings.MAX_UPLOAD_BYTES // 2**20),
            _("Import it on the server, with termplan import."),
            file=max(files, key=lambda file: file.size or 0).name or "",
        )
    return [(file.name or "", file.read()) for file in files]


def _scored(imported: Imported) -> Imported:
    for version in imported.timetables:
        report_of(version)
    return imported
