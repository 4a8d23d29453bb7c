"""The rules that schools commonly ask for, and the kinds of rule that stand for them."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from timetabling.snapshot.levels import Level

STRENGTHS = {
    Level.PREFERRED.value: _("Preferred"),
    Level.STRONGLY_PREFERRED.value: _("Strongly preferred"),
    Level.REQUIRED.value: _("Required"),
}
RANGE = (_("Fewest periods"), _("Most periods"))


class SchoolRule(NamedTuple):
    """`setting` is the term's, which holds for all who have no line of their own."""

    title: Any
    counts: Any  # what its count is of
    owners: tuple[str, ...] = ()  # "groups", "teachers" or both
    kind: str = ""
    amounts: tuple[Any, ...] = ()
    setting: str = ""


GROUPS, TEACHERS, UNWANTED = ("groups",), ("teachers",), "unwanted"
SCHOOL_RULES = {
    "group_idle": SchoolRule(
        _("No idle periods for pupils"),
        _("Idle periods"),
        GROUPS,
        "NoIdlePeriods",
        setting="student_compact",
    ),
    "late_start": SchoolRule(
        _("A late start"), _("Periods too early"), GROUPS, "StartFromPeriod", (_("From period"),)
    ),
    "early_finish": SchoolRule(
        _("An early finish"), _("Periods too late"), GROUPS, "EndByPeriod", (_("By period"),)
    ),
    "teacher_idle": SchoolRule(
        _("No idle periods for teachers"),
        _("Idle periods"),
        TEACHERS,
        "NoIdlePeriods",
        setting="instructor_compact",
    ),
    "teacher_load": SchoolRule(
        _("A teacher's periods a day"), _("Periods over or under"), TEACHERS, "PeriodsADay", RANGE
    ),
    UNWANTED: SchoolRule(_("Periods to keep free"), _("Lessons in them"), GROUPS + TEACHERS),
    "teaching_days": SchoolRule(
        _("Few teaching days"), _("Days too many"), TEACHERS, "MaxDays", (_("Most days"),)
    ),
    "different_days": SchoolRule(
        _("A subject's lessons on different days"), _("Pairs on one day"), setting="spread_lessons"
    ),
    "group_load": SchoolRule(
        _("A pupil's periods a day"), _("Periods over or under"), GROUPS, "PeriodsEveryDay", RANGE
    ),
}
