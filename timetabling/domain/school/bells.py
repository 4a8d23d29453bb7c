"""The bell times, which make a term a school's."""

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.access import Visitor, require_edit, require_plans_everything
from timetabling.domain.editing.scope import lock
from timetabling.domain.history import record
from timetabling.models import Term
from timetabling.snapshot.bells import bell_words, read_bells, school_settings

LONGEST_BREAK = 240


def begin_edit(user: Visitor, term: Term) -> None:
    """A school is planned as a whole. Call it within a transaction."""
    require_plans_everything(user)
    lock(term)
    term.refresh_from_db()


@transaction.atomic
def set_bells(user: Visitor, term: Term, text: str, long_break: int | None = None) -> list[str]:
    """`text` lists periods such as 8:00-8:45. Returns sentences on what follows."""
    require_edit(user, term)
    begin_edit(user, term)
    if not (bells := read_bells(text)):
        raise InputError(_("There are no periods"), _("Write each like 8:00-8:45."))
    long_break = long_break or term.long_break
    if (bells, long_break) == (term.bells, term.long_break):
        return []
    old, new = (", ".join(map(bell_words, each)) for each in (term.bells, bells))
    changes = [
        (_("Bell times"), old, new),
        (_("Long break"), f"{term.long_break}", f"{long_break}"),
    ]
    settings = school_settings(bells, first=not term.bells)
    Term.objects.filter(pk=term.pk).update(long_break=long_break, **settings)
    record(term, user, "changed", term, changes=[one for one in changes if one[1] != one[2]])
    term.refresh_from_db()
    if old and (term.timetables.exists() or term.time_preferences.exists()):
        return [_("Saved versions and unwanted periods keep their clock times, so check them.")]
    return []
