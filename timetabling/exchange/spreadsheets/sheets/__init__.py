"""Every sheet but the term's own. Each comes after those that it refers to."""

from timetabling.exchange.spreadsheets.sheets import (
    calendar,
    courses,
    curricula,
    planning_settings,
    resources,
    school,
    students,
    subjects,
    wishes,
)

SHEETS = (
    *calendar.SHEETS,
    *resources.SHEETS,
    *courses.SHEETS,
    *wishes.SHEETS,
    *curricula.SHEETS,
    *students.SHEETS,
    *subjects.SHEETS,
    planning_settings.SHEET,
    *school.SHEETS,
)
