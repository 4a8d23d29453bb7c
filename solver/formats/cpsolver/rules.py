"""CPSolver's constraint types and preference levels, to and from our rules."""

import re

from solver.formats import xml
from solver.model import Rule
from solver.model.time import SLOTS_PER_HOUR
from solver.rules import KINDS

KIND_OF_TYPE = {
    "BTB_TIME": "BackToBack",
    "BTB": "BackToBackInRoom",
    "NHB": "ExactGap",
    "NHB_GTE": "GapAtLeast",
    "NHB_LT": "GapUnder",
    "SAME_TIME": "SameTime",
    "SAME_START": "SameHalfHour",
    "SAME_DAYS": "SameDays",
    "SAME_WEEKS": "SameWeeks",
    "SAME_ROOM": "SameRoom",
    "DIFF_TIME": "NotOverlap",
    "PRECEDENCE": "Precedence",
    "SAME_INSTR": "SameAttendees",
    "SAME_STUDENTS": "SameAttendees",
    "CAN_SHARE_ROOM": "CanShareRoom",
    "MEET_WITH": "MeetTogether",
    "MAX_HRS_DAY": "MaxDayLoad",
    "SPREAD": "Spread",
    "CLASS_LIMIT": "MinSeats",
}
_TYPES = {kind: name for name, kind in KIND_OF_TYPE.items()}
_TYPE = re.compile(r"([A-Z_]+)(?:\((\d{1,2}(?:\.\d+)?)\))?")
_PENALTIES = {"R": None, "-2": 4, "-1": 1, "1": 1, "2": 4, "P": None}
_OPPOSED = ("1", "2", "P")


def read(element: xml.Element, classes: tuple[int, ...], seats: int) -> Rule | None:
    """None for a neutral preference. `seats` is what a CLASS_LIMIT asks for."""
    written, level = xml.text(element, "type"), element.get("pref", "R").strip().upper()
    match = _TYPE.fullmatch(written)
    kind = KIND_OF_TYPE.get(match[1]) if match else None
    if not match or not kind or bool(match[2]) != ("slots" in KINDS[kind].units):
        remedy = f"Remove the constraint, or use one of {', '.join(KIND_OF_TYPE)}."
        raise xml.fail(element, f"The constraint type {written} is not supported", remedy)
    if level == "0":
        return None
    if level not in _PENALTIES:
        raise xml.fail(element, f'The preference is "{level}"', "Use R, -2, -1, 0, 1, 2 or P.")
    parameters = (round(float(match[2]) * SLOTS_PER_HOUR),) if match[2] else ()
    if kind == "MinSeats":
        parameters = (seats,)
    penalty = _PENALTIES[level]
    if level in _OPPOSED and not (kind := KINDS[kind].opposite):
        raise xml.fail(element, f"{written} has no opposite", "Require or prefer it instead.")
    if KINDS[kind].only:
        penalty = None if KINDS[kind].only == "hard" else penalty or 1
    return Rule(kind, classes, parameters, penalty, element.get("id", ""))


def attributes(rule: Rule) -> dict[str, object] | None:
    """None where CPSolver has no such constraint."""
    opposed = rule.kind not in _TYPES
    name = _TYPES.get(KINDS[rule.kind].opposite or "" if opposed else rule.kind)
    if name is None:
        return None
    if rule.penalty is None or rule.kind == "Spread":
        level = "P" if opposed else "R"
    else:
        level = str((2 if rule.penalty >= 4 else 1) * (1 if opposed else -1))
    if rule.kind == "MinSeats":
        return {"type": name, "pref": level, "courseLimit": rule.parameters[0]}
    hours = f"({rule.parameters[0] / SLOTS_PER_HOUR:g})" if rule.parameters else ""
    return {"type": name + hours, "pref": level}
