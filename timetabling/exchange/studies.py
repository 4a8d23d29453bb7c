"""The timetable behind a study's point as an Excel workbook."""

from django.utils.translation import gettext as _

from timetabling.domain.studies.timetables import in_words
from timetabling.exchange.downloads import Download
from timetabling.exchange.spreadsheets.exporting import XLSX
from timetabling.exchange.spreadsheets.workbook import write_table
from timetabling.models import StudyTimetable


def download_point(timetable: StudyTimetable) -> Download:
    headers = [_("Class"), _("Days"), _("Starts"), _("Ends"), _("Weeks")]
    headers += [_("Rooms"), _("Instructors")]
    rows = [
        [row["name"], ", ".join(row["days"]), row["start"], row["end"], row["weeks"]]
        + ["; ".join(row[names]) for names in ("rooms", "instructors")]
        for row in map(in_words, timetable.classes)
    ]
    name = f"study-{timetable.job_id}-point-{timetable.number}.xlsx"
    return Download(name, XLSX, write_table(headers, [], rows))
