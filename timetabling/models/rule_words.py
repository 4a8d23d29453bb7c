"""Stored rules as sentences."""

from collections.abc import Sequence

from django.db.models import Model
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver.rules import KINDS
from solver.scoring.wording import join
from timetabling.models.courses import Class, Subpart
from timetabling.snapshot.levels import Level

VERBS = {
    Level.REQUIRED.value: gettext_lazy("must"),
    Level.STRONGLY_PREFERRED.value: gettext_lazy("really should"),
    Level.PREFERRED.value: gettext_lazy("should"),
    Level.NEUTRAL.value: gettext_lazy("need not"),
}


def title_of(row: Model) -> str:
    """A subpart's own name, such as "Seminar", does not say which course it is of."""
    if isinstance(row, Subpart):
        course = row.configuration.offering
        if not any(name and name in str(row) for name in (course.code, course.name)):
            return f"{course} {row}"
    return str(row)


def member_words(members: Sequence[Model]) -> str:
    classes = [str(member) for member in members if isinstance(member, Class)]
    if len(classes) == len(members):
        return join(classes) or _("No classes")
    return _("The classes of %s") % join([title_of(member) for member in members])


def demand_words(kind: str, parameters: Sequence[int], level: int) -> str:
    """Such as "must meet on the same days". To discourage a kind is to prefer its opposite."""
    meant = (KINDS[kind].opposite or kind) if level > 0 else kind
    words = KINDS[meant].words(parameters)
    if level == Level.NEUTRAL and words.startswith("not "):
        return _("are not asked to %s") % words
    return f"{VERBS[-abs(level)]} {words}"
