"""A change as a sentence for the log."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver import Placement
from solver.editing import Outcome
from solver.scoring.wording import class_names, room_names
from timetabling.domain.moves.workspace import Workspace
from timetabling.domain.sheets.week_names import week_words


def summary_of(space: Workspace, outcome: Outcome) -> str:
    problem, before = space.problem, outcome.before
    parts = [_step(space, c, before.placed.get(c), here) for c, here in outcome.steps.items()]
    if len(outcome.seats) == 1:
        (((student, course), classes),) = outcome.seats.items()
        joined = [c for c in classes if c not in before.seat(student, course)] or classes
        names = {"student": problem.students[student].name, "to": class_names(problem, joined)}
        parts.append(_("Moved %(student)s to %(to)s") % names)
    elif count := len(outcome.seats):
        parts.append(ngettext("Seated %d student", "Seated %d students", count) % count)
    return ". ".join(parts)


def _step(space: Workspace, c: int, old: Placement | None, new: Placement | None) -> str:
    names = {
        "class": space.problem.classes[c].name,
        "from": _place(space, old),
        "to": _place(space, new),
    }
    if old and new:
        return _("Moved %(class)s from %(from)s to %(to)s") % names
    if new:
        return _("Placed %(class)s on %(to)s") % names
    return _("Unplaced %(class)s from %(from)s") % names


def _place(space: Workspace, here: Placement | None) -> str:
    if here is None:
        return ""
    weeks = week_words(here.time.meetings, space.built.teaching_dates)
    details = ", ".join(filter(None, [weeks, room_names(space.problem, here.rooms)]))
    return f"{here.time} ({details})" if details else str(here.time)
