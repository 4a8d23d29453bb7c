"""Files sent from a page or through the API."""

from collections.abc import Sequence
from pathlib import PurePath

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.reports import report_of
from timetabling.exchange.importing import Imported, import_term

FORMULATIONS = ("UD1", "UD2", "UD3", "UD4", "UD5")


def upload_term(
    files: Sequence[UploadedFile], name: str = "", formulation: str = "UD2"
) -> Imported:
    """Import a problem, with any solutions of it. Without a name, the term takes the file's."""
    largest = max(files, key=lambda file: file.size or 0)
    if sum(file.size or 0 for file in files) > settings.MAX_UPLOAD_BYTES:
        raise InputError(
            _("The upload is larger than %d MB") % (settings.MAX_UPLOAD_BYTES // 2**20),
            _("Import it on the server, with termplan import."),
            file=largest.name or "",
        )
    name = name or PurePath(largest.name or "").stem
    imported = import_term([(file.name or "", file.read()) for file in files], name, formulation)
    for version in imported.timetables:
        report_of(version)
    return imported
