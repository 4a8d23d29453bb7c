"""A pupil's daily load follows the teaching days."""

from timetabling.domain.school.asking import Asked, ask
from timetabling.domain.terms.settings import change_settings
from timetabling.exchange.spreadsheets.importing import import_spreadsheets


def test_in_the_settings_and_in_a_workbook(school, admin_user):
    groups = list(school.cohorts.filter(code="7A"))
    ask(admin_user, school, "group_load", Asked(level=-100, groups=groups, amounts=[2, 6]))
    rule = school.rules.filter(kind="PeriodsEveryDay").latest("pk")
    some_days = school.rules.create(kind="PeriodsEveryDay", level=-1, parameters=[1, 6, 2])
    some_days.members.create(cohort=groups[0], position=0)

    def days():
        return [school.rules.get(pk=one.pk).parameters[2] for one in (rule, some_days)]

    assert days() == [5, 2]
    notes = change_settings(admin_user, school, {"teaching_days": 0b1111})
    assert days() == [4, 2] and "follow the new teaching days" in notes[-1]
    school.refresh_from_db()
    sheet = b"Setting,Value\nTeaching days,Mon Tue Wed Thu Fri Sat\n"
    import_spreadsheets([("term.csv", sheet)], school)
    assert days() == [6, 2]
