"""What a planner must know of the term after an import."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from solver import Problem
from solver.scoring.wording import join
from timetabling.models import Term


def notes_on(term: Term, problem: Problem) -> Iterator[str]:
    free = [item for item in problem.classes if not item.pinned]
    if timeless := [item.name for item in free if not item.times]:
        note = _("No time is allowed for %s. Import the session setup and the preferences.")
        yield note % join(timeless)
    if roomless := [item.name for item in free if len(item.rooms) < item.room_count]:
        note = _("No room suits %s. Check the rooms' seats and departments, and the preferences.")
        yield note % join(roomless)
    if empty := [course.name for course in problem.courses if not course.configs]:
        yield _("There are no classes to timetable in %s.") % join(empty)
    unclassified = term.students.filter(generated=False, classifications=None)
    if term.curricula.exists() and unclassified.exclude(demands=None).exists():
        yield _(
            "The curricula's students are planned for as well as the listed ones. If they are the"
            " same people, load their classifications under Curricula, Load rows."
        )
