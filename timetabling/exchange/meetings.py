"""A published timetable as CSV or Excel: one row for each real meeting."""

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from solver.model.time import bits
from solver.tables import write_rows
from timetabling.domain.sheets.weeks import clock_times
from timetabling.domain.students.timetables import Shown
from timetabling.exchange.downloads import Download, file_stem
from timetabling.exchange.spreadsheets.exporting import XLSX
from timetabling.exchange.spreadsheets.workbook import Rows, write_table

FILE_TYPES = ("csv", "xlsx")


def download_meetings(shown: Shown, file_type: str) -> Download:
    headers = [_("Date"), _("Week"), _("Day"), _("Starts"), _("Ends"), _("Class"), _("Course")]
    headers += [_("Rooms"), _("Instructors"), _("Notes")]
    stem = file_stem(f"{shown.handbook.release} {shown.name}")
    if file_type == "csv":
        data = write_rows([headers, *_rows(shown)])
        return Download(f"{stem}.csv", "text/csv; charset=utf-8", data)
    return Download(f"{stem}.xlsx", XLSX, write_table(headers, ["date", "number"], _rows(shown)))


def _rows(shown: Shown) -> Rows:
    """A class that has no time yet comes last, without a date."""
    release, dated, undated = shown.handbook.release, [], []
    for entry in (one for whole in shown.entries for one in whole.sittings):
        lists = (entry.courses, entry.rooms, entry.instructors)
        about = [entry.name, *("; ".join(one["name"] for one in each) for each in lists)]
        about.append("; ".join(shown.notes.get(entry.ref, ())))
        hours = [time.zfill(5) for time in clock_times(entry)]
        for day in bits(entry.time.meetings):
            when = [release.date_of(day).isoformat(), str(day // 7 + 1), str(WEEKDAYS[day % 7])]
            dated.append([*when, *hours, *about])
        if not entry.placed:
            undated.append(["", "", "", "", "", *about])
    return sorted(dated) + undated
