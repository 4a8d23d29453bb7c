"""The students' allocation as an Excel workbook."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from timetabling.domain.phased.naming import Stored
from timetabling.exchange.downloads import Download
from timetabling.exchange.spreadsheets.exporting import XLSX
from timetabling.exchange.spreadsheets.workbook import write_table


def download_students(students: Sequence[Stored]) -> Download:
    headers = [_("Student"), _("Name"), _("Subjects"), _("ECTS given"), _("ECTS short")]
    headers += [_("Sections"), _("Why they fell short")]
    rows = [
        [
            *(one[name] for name in ("code", "name", "subjects")),
            *(f"{one[name]:g}" for name in ("credits", "missing")),
            "; ".join(one["sections"]),
            " ".join(reason["words"] for reason in one["reasons"]),
        ]
        for one in students
    ]
    kinds = ["text", "text", "text", "number", "number"]
    return Download("allocation.xlsx", XLSX, write_table(headers, kinds, rows))
