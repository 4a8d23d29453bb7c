"""A term's settings in a planner's words, for the page, the API and the history."""

from datetime import time
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, clock, names_of_days
from timetabling.models.terms import WISHED_OR_REQUIRED


class Setting(NamedTuple):
    label: Any
    help: Any = ""


SETTINGS = {
    "name": Setting(_("Name"), _("For example, Spring 2027.")),
    "time_zone": Setting(_("Time zone")),
    "starts_on": Setting(_("First day of teaching")),
    "ends_on": Setting(_("Last day of teaching")),
    "teaching_days": Setting(_("Teaching days")),
    "day_starts": Setting(_("Classes start from")),
    "day_ends": Setting(_("Classes end by")),
    "daytime_ends": Setting(
        _("Avoid evenings after"),
        _("Later times are strongly discouraged, unless they are painted as wanted. 00:00 is off."),
    ),
    "student_compact": Setting(_("Compact days for students")),
    "student_lunch": Setting(_("Lunch break for students")),
    "student_load": Setting(_("Daily limit for students")),
    "student_hours": Setting(_("Most hours a day for students")),
    "instructor_compact": Setting(_("Compact days for instructors")),
    "instructor_lunch": Setting(_("Lunch break for instructors")),
    "instructor_load": Setting(_("Daily limit for instructors")),
    "instructor_hours": Setting(_("Most hours a day for instructors")),
    "lunch_minutes": Setting(_("Minutes for lunch")),
    "lunch_starts": Setting(_("Lunch starts from")),
    "lunch_ends": Setting(_("Lunch ends by")),
    "weight_student": Setting(
        _("Students' clashes"), _("For each student who has two classes at once.")
    ),
    "weight_time": Setting(
        _("Preferred times"), _("For a discouraged time. A strong wish counts 4 times.")
    ),
    "weight_room": Setting(
        _("Preferred rooms"), _("The same for rooms, buildings, features and groups.")
    ),
    "weight_distribution": Setting(
        _("Good days and preferred rules"),
        _("For an idle hour. A missed lunch, or an hour over the limit, counts 3 times."),
    ),
    "weight_instructor": Setting(
        _("Instructors' walks"), _("For a walk between two classes that follow each other.")
    ),
    "weight_spread": Setting(
        _("Spreading parallel groups"), _("For two groups of one seminar at the same time.")
    ),
    "weight_avoidable_conflict": Setting(
        _("A clash that another group could avoid"), _("1 counts it as a full clash.")
    ),
    "weight_distance_conflict": Setting(
        _("A walk too long for the break"), _("1 counts it as a full clash.")
    ),
    "optional_importance": Setting(
        _("A clash with an optional course"), _("0.2 counts it as a fifth of a clash.")
    ),
    "metres_per_minute": Setting(_("Metres walked in a minute"), _("67 is 4 km an hour.")),
    "discouraged_over": Setting(_("An instructor's walk is discouraged over"), _("Metres.")),
    "strongly_discouraged_over": Setting(_("It is strongly discouraged over"), _("Metres.")),
    "prohibited_over": Setting(_("It is prohibited over"), _("Metres.")),
    "separate_from_parents": Setting(
        _("Keep a class apart from its parent"),
        _("A seminar never meets during the lecture that it belongs to."),
    ),
    "link_sole_classes": Setting(
        _("Keep apart the classes that a whole course attends"),
        _("A course's only lecture and only lab never overlap, and leave time to walk."),
    ),
    "spread_subparts": Setting(
        _("Spread parallel groups over the week"),
        _("Groups of one seminar prefer different times, so that students have a choice."),
    ),
    "spare_equipment": Setting(
        _("Keep special rooms for the classes that need them"),
        _("Other classes avoid a room with a rare feature that some class requires."),
    ),
    "overbooking": Setting(
        _("Stretch the limits of full courses"),
        _("If a course has more students than seats, overfill its classes evenly."),
    ),
    "requires_sign_in": Setting(
        _("Require sign-in to view"),
        _("Only people with an account see it. Calendars then work by secret links alone."),
    ),
}
BASICS = ("name", "time_zone", "starts_on", "ends_on", "teaching_days", "day_starts", "day_ends")
TIMES_OF_DAY = ("day_starts", "day_ends", "daytime_ends", "lunch_starts", "lunch_ends")
WISHES = tuple(name for name in SETTINGS if name.endswith(("_compact", "_lunch", "_load")))


def slot_of(moment: time, *, ends: bool) -> int:
    """Where something `ends`, 00:00 is the midnight after the day."""
    slot, rest = divmod(60 * moment.hour + moment.minute, SLOT_MINUTES)
    if rest or moment.second:
        raise ValidationError(gettext("Use a step of five minutes, such as 8:05."))
    return slot or SLOTS_PER_DAY * ends


def clock_of(slot: int) -> time:
    return time(*divmod(slot % SLOTS_PER_DAY * SLOT_MINUTES, 60))


def in_words(name: str, value: Any) -> str:
    if name in TIMES_OF_DAY:
        return clock(value)
    if name in WISHES:
        return str(dict(WISHED_OR_REQUIRED)[value])
    if name == "teaching_days":
        return " ".join(names_of_days(value))
    if name in ("starts_on", "ends_on"):
        return date_format(value, "j M Y")
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    return value if isinstance(value, str) else f"{value:g}"
