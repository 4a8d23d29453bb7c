"""Base and optional groups, and which of them share pupils."""

from collections.abc import Collection, Iterable, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.access import Visitor
from timetabling.domain.editing.people import COHORTS
from timetabling.domain.editing.saving import save_row
from timetabling.domain.history import record
from timetabling.domain.school.bells import begin_edit
from timetabling.domain.text import natural_order
from timetabling.models import Cohort, Term

Pair = tuple[int, int]  # of ids, the lower first
MOST_AT_ONCE = 200
Overlap = Cohort.overlaps.through


def groups_of(term: Term) -> list[Cohort]:
    """The base groups first."""
    return sorted(term.cohorts.all(), key=lambda one: (one.optional, natural_order(str(one))))


def pair_of(a: int, b: int) -> Pair:
    return min(a, b), max(a, b)


def overlaps_of(term: Term) -> set[Pair]:
    links = Overlap.objects.filter(from_cohort__term=term)
    return {pair_of(*link) for link in links.values_list("from_cohort", "to_cohort")}


@transaction.atomic
def add_groups(
    user: Visitor, term: Term, names: Sequence[str], optional: bool, sharing: Collection[int] = ()
) -> list[Cohort]:
    """Each shares pupils with the groups in `sharing`, and none with the other new ones."""
    begin_edit(user, term)
    if not 0 < len(names) <= MOST_AT_ONCE:
        raise InputError(_("Name from 1 to %d groups") % MOST_AT_ONCE, _("Write them like 7A, 7B."))
    taken, groups = {str(group).casefold() for group in term.cohorts.all()}, []
    for name in names:
        if name.casefold() in taken:
            raise InputError(_("There is a group %s already") % name, _("Leave it out."))
        taken.add(name.casefold())
        try:
            groups.append(save_row(COHORTS, term, user, {"name": name, "optional": optional}))
        except ValidationError as error:
            raise InputError(_("“%s” cannot be used") % name[:40], error.messages[0]) from error
    change_overlaps(user, term, [(group.pk, other) for group in groups for other in sharing], ())
    return groups


@transaction.atomic
def change_overlaps(user: Visitor, term: Term, add: Iterable[Pair], remove: Iterable[Pair]) -> None:
    """Other pairs stay, so two people can work on the matrix at once."""
    begin_edit(user, term)
    groups, present = {group.pk: group for group in term.cohorts.all()}, overlaps_of(term)
    added = {pair_of(*pair) for pair in add} - present
    removed = {pair_of(*pair) for pair in remove} & present
    if any(a == b or a not in groups or b not in groups for a, b in added):
        cause = _("An overlap does not name two groups of this term")
        raise InputError(cause, _("One may have been deleted. Read the groups again."))
    links = Overlap.objects.filter(from_cohort__term=term)
    for a, b in removed:
        links.filter(from_cohort__in=(a, b), to_cohort__in=(a, b)).delete()
    Overlap.objects.bulk_create(Overlap(from_cohort_id=b, to_cohort_id=a) for a, b in sorted(added))
    words = {True: _("share pupils"), False: _("share none")}
    changes = [
        (f"{groups[a]}, {groups[b]}", words[(a, b) in removed], words[(a, b) in added])
        for a, b in sorted(added | removed)
    ]
    if changes:
        record(term, user, "changed", label=_("Overlaps of groups"), changes=changes)
