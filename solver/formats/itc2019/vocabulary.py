"""What the ITC 2019 reader and writer agree on."""

RULE_TYPES = frozenset(
    [
        "SameStart",
        "SameTime",
        "DifferentTime",
        "SameDays",
        "DifferentDays",
        "SameWeeks",
        "DifferentWeeks",
        "Overlap",
        "NotOverlap",
        "SameRoom",
        "DifferentRoom",
        "SameAttendees",
        "Precedence",
        "WorkDay",
        "MinGap",
        "MaxDays",
        "MaxDayLoad",
        "MaxBreaks",
        "MaxBlock",
    ]
)
WEIGHTS = ("time", "room", "distribution", "student")
MAX_WEEKS = 106

# The format has no names, instructors or cohorts. Ours go in attributes that others ignore.
NAMESPACE = "urn:termplan"
NAME, BUILDING, DEPARTMENT, INSTRUCTOR, COHORT = (
    f"{{{NAMESPACE}}}{name}" for name in ("name", "building", "department", "instructor", "cohort")
)
