"""Files sent from a page or through the API, and imports that are done within the call."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from solver.tables.workbooks import unzipped_size
from timetabling.domain.history import Author
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.archives import unpacked
from timetabling.exchange.imported import File, Imported
from timetabling.exchange.importing import import_term
from timetabling.exchange.recognising import Kind, kind_of, name_in
from timetabling.exchange.recording import record_import
from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.exchange.unitime.importing import import_unitime
from timetabling.models import Term
from timetabling.serving.apart import run_apart

FORMULATIONS = ("UD1", "UD2", "UD3", "UD4", "UD5")
LONG_FROM_BYTES = 2 * 2**20  # unzipped
LONG_FROM_CLASSES = 500  # UniTime's files take as long as their term is large


def upload_term(
    files: Sequence[UploadedFile], name: str = "", formulation: str = "UD2", by: Author = None
) -> Imported:
    """Make a new term. Without a name it takes the one that the files suggest."""
    return _import(_new_term, read_uploads(files), name, formulation, by)


@transaction.atomic
def _new_term(contents: list[File], name: str, formulation: str, by: Author) -> Imported:
    if not name and kind_of(contents) == Kind.SPREADSHEETS:
        imported = import_spreadsheets(contents, "")  # their sheet Term names it
    else:
        imported = import_term(contents, name or name_in(contents), formulation, only_new=True)
    return finish_import(imported, contents, by)


def upload_unitime(
    term: Term, files: Sequence[UploadedFile], *, by: Author = None, preview: bool = False
) -> Imported:
    is_long = term.classes.count() >= LONG_FROM_CLASSES
    return _import(_into_term, read_uploads(files), term, by, preview, is_long=is_long)


@transaction.atomic
def _into_term(contents: list[File], term: Term, by: Author, preview: bool) -> Imported:
    author = by.get_username() if by else ""
    imported = import_unitime(contents, term, by=author, preview=preview)
    return replace(imported, timetables=[]) if preview else finish_import(imported, contents, by)


def _import(
    verb: Callable[..., Imported], contents: list[File], *options: Any, is_long: bool = False
) -> Imported:
    work = partial(verb, contents, *options)
    is_long = is_long or sum(unzipped_size(data) for _name, data in contents) >= LONG_FROM_BYTES
    return run_apart(work) if is_long else work()


def read_uploads(files: Sequence[UploadedFile]) -> list[File]:
    if sum(file.size or 0 for file in files) > settings.MAX_UPLOAD_BYTES:
        raise InputError(
            _("The upload is larger than %d MB") % (settings.MAX_UPLOAD_BYTES // 2**20),
            _("Import it on the server, with termplan import."),
            file=max(files, key=lambda file: file.size or 0).name or "",
        )
    return unpacked([(file.name or "", file.read()) for file in files])


def finish_import(imported: Imported, files: Sequence[File], by: Author) -> Imported:
    """Tell the history, which outdates scores, and then score the import's versions."""
    record_import(imported, files, by)
    for version in imported.timetables:
        report_of(version)
    return imported
