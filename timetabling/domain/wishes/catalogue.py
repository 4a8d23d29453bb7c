"""The kinds of rule as planners choose them: in groups, each with an example."""

from django.utils.translation import gettext_lazy as _

from timetabling.domain.wishes.examples import Example

HOUR = 12
APART, TOUCHING = "Mon 9-10, Mon 11-12", "Mon 9-10, Mon 10-11"
CLASHING, TWO_DAYS = "Mon 9-11, Mon 10-12", "Mon 9-10, Tue 9-10"
ONE_ROOM, TWO_ROOMS = "Mon 9-10 @1, Mon 10-11 @1", "Mon 9-10 @1, Mon 10-11 @2"
BUILDINGS = _("Room 3 is in another building, twenty minutes away.")
SEATS = _("Room 1 has 30 seats, and room 2 has 60.")
ANY_ORDER = _("The classes may come in any order.")
PERIODS = _("Periods follow the bell times. Here each lasts an hour, from 8:00.")

GROUPS = {
    _("Clashes"): {
        "NotOverlap": Example(TOUCHING, CLASHING),
        "SameAttendees": Example(TWO_ROOMS, "Mon 9-10 @1, Mon 10-11 @3", note=BUILDINGS),
        "Spread": Example(APART, CLASHING),
        "Overlap": Example(CLASHING, TOUCHING),
    },
    _("Time of day"): {
        "SameStart": Example("Mon 9-10, Tue 9-11", "Mon 9-10, Tue 10-11"),
        "SameTime": Example("Mon 9-12, Tue 10-11", "Mon 9-11, Tue 10-12"),
        "DifferentTime": Example("Mon 9-10, Tue 10-11", TWO_DAYS),
        "SameHalfHour": Example("Mon 9-10, Tue 9:15-10:15", "Mon 9-10, Tue 9:30-10:30"),
        "DifferentHalfHour": Example("Mon 9-10, Tue 9:30-10:30", "Mon 9-10, Tue 9:15-10:15"),
    },
    _("Days and weeks"): {
        "SameDays": Example(APART, TWO_DAYS),
        "DifferentDays": Example(TWO_DAYS, APART),
        "MaxDays": Example(f"{APART}, Tue 9-10", f"{TWO_DAYS}, Wed 9-10", (2,)),
        "MinDays": Example(TWO_DAYS, APART, (2,)),
        "SameWeeks": Example("Mon 9-10 odd, Tue 9-10 odd", "Mon 9-10 odd, Tue 9-10 even"),
        "DifferentWeeks": Example("Mon 9-10 odd, Tue 9-10 even", "Mon 9-10 odd, Tue 9-10 odd"),
    },
    _("Order and gaps"): {
        "Precedence": Example(TWO_DAYS, "Tue 9-10, Mon 9-10"),
        "ReversePrecedence": Example("Tue 9-10, Mon 9-10", TWO_DAYS),
        "BackToBack": Example(TOUCHING, APART, note=ANY_ORDER),
        "BackToBackInRoom": Example(ONE_ROOM, TWO_ROOMS, note=ANY_ORDER),
        "NotBackToBack": Example(APART, TOUCHING),
        "NotBackToBackInRoom": Example("Mon 9-10 @1, Mon 11-12 @1", ONE_ROOM),
        "MinGap": Example(APART, TOUCHING, (HOUR,), _("Different days keep it too.")),
        "GapAtLeast": Example(APART, TWO_DAYS, (HOUR,)),
        "GapUnder": Example("Mon 9-10, Mon 10:30-11:30", APART, (HOUR,), ANY_ORDER),
        "ExactGap": Example(APART, "Mon 9-10, Mon 12-13", (HOUR,), ANY_ORDER),
        "OtherGap": Example("Mon 9-10, Mon 12-13", APART, (HOUR,)),
    },
    _("The working day"): {
        "LunchBreak": Example(
            "Mon 10-12, Mon 13-15", "Mon 10-12, Mon 12-14", (6, 11 * HOUR + 6, 14 * HOUR)
        ),
        "MaxDayLoad": Example("Mon 8-11, Mon 12-15", "Mon 8-12, Mon 13-16", (6 * HOUR,)),
        "WorkDay": Example("Mon 8-9, Mon 15-16", "Mon 8-9, Mon 16-17", (8 * HOUR,)),
        "MaxBlock": Example(
            "Mon 9-12, Mon 13-15",
            "Mon 9-12, Mon 12-14",
            (4 * HOUR, 3),
        ),
        "MaxBreaks": Example(f"{APART}, Mon 12-13", f"{APART}, Mon 13-14", (1, 6)),
        "NoIdle": Example(TOUCHING, APART, (HOUR,), _("This makes days compact.")),
        "NoIsolated": Example(TOUCHING, f"{TOUCHING}, Mon 14-15"),
        "DailyRange": Example(APART, TWO_DAYS, (2, 4)),
        "DoubleLessons": Example(ONE_ROOM, "Mon 9-10 @1, Mon 11-12 @1"),
    },
    _("School periods"): {
        "NoIdlePeriods": Example(TOUCHING, APART, note=PERIODS),
        "StartFromPeriod": Example(TOUCHING, "Mon 8-9, Mon 9-10", (2,), PERIODS),
        "EndByPeriod": Example(TOUCHING, "Mon 9-10, Mon 14-15", (6,), PERIODS),
        "PeriodsADay": Example(APART, TWO_DAYS, (2, 6), PERIODS),
        "PeriodsEveryDay": Example("Mon 9-11, Tue 9-12", "Mon 9-11, Mon 11-14", (2, 6, 2), PERIODS),
    },
    _("Rooms"): {
        "SameRoom": Example(ONE_ROOM, TWO_ROOMS),
        "DifferentRoom": Example(TWO_ROOMS, ONE_ROOM),
        "MaxRooms": Example(f"{TWO_ROOMS}, Tue 9-10 @1", f"{TWO_ROOMS}, Tue 9-10 @3", (2,)),
        "StayInBuilding": Example(TWO_ROOMS, "Mon 9-10 @1, Mon 10-11 @3", note=BUILDINGS),
        "AvoidRooms": Example(ONE_ROOM, TWO_ROOMS, note=_("Room 2 is named as unsuitable.")),
        "MinSeats": Example(TWO_ROOMS, ONE_ROOM, (90,), SEATS),
        "MeetTogether": Example("Mon 9-10 @2, Mon 9-10 @2", "Mon 9-10 @2, Mon 10-11 @2"),
        "CanShareRoom": Example(
            "Mon 9-11 @2, Mon 10-12 @2",
            "Mon 9-11 @1, Mon 10-12 @1",
            note=_("Each class has 20 students. Room 1 has 30 seats, and room 2 has 60."),
        ),
    },
}
EXAMPLES = {kind: example for group in GROUPS.values() for kind, example in group.items()}
ORDERED_KINDS = ("Precedence", "ReversePrecedence")

PARAMETER_NAMES = {
    "MaxDays": [_("Most days")],
    "MinDays": [_("Fewest days")],
    "MinGap": [_("Shortest gap")],
    "GapAtLeast": [_("Shortest gap")],
    "GapUnder": [_("Gap is under")],
    "ExactGap": [_("Gap")],
    "OtherGap": [_("Gap to avoid")],
    "LunchBreak": [_("Length of the break"), _("Not before"), _("Over by")],
    "MaxDayLoad": [_("Most teaching in a day")],
    "WorkDay": [_("Longest day")],
    "MaxBlock": [_("Longest run"), _("A break is longer than")],
    "MaxBreaks": [_("Most breaks"), _("A break is longer than")],
    "NoIdle": [_("Idle period")],
    "DailyRange": [_("Fewest classes"), _("Most classes")],
    "StartFromPeriod": [_("Earliest period")],
    "EndByPeriod": [_("Latest period")],
    "PeriodsADay": [_("Fewest periods"), _("Most periods")],
    "PeriodsEveryDay": [_("Fewest periods"), _("Most periods"), _("Days")],
    "MaxRooms": [_("Most rooms")],
    "MinSeats": [_("Students")],
}
