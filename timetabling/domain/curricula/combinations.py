"""The allowed double majors."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.curricula.storing import lock_curricula
from timetabling.domain.text import has_words, natural_order
from timetabling.models import Classification, Combination, Term


def combinations_of(term: Term) -> QuerySet[Combination]:
    return term.combinations.select_related("first__curriculum", "second__curriculum")


def find_combinations(term: Term, query: str = "") -> list[Combination]:
    found = (
        row
        for row in combinations_of(term)
        if has_words(f"{row} {row.first.curriculum.name} {row.second.curriculum.name}", query)
    )
    return sorted(found, key=_order)


def _order(row: Combination) -> list[str]:
    codes = (row.first.curriculum.code, row.second.curriculum.code, row.first.code)
    return [natural_order(code) for code in codes]


def find_combination(first: Classification, second: Classification) -> Combination | None:
    either = Q(first=first, second=second) | Q(first=second, second=first)
    return Combination.objects.filter(either).first()


@transaction.atomic
def set_combination(first: Classification, second: Classification, students: int) -> Combination:
    """Allow the pair, in either order, or change its head count."""
    if first.curriculum_id == second.curriculum_id:
        raise InputError(_("A double major needs two curricula"), _("Choose another second major."))
    if first.curriculum.term_id != second.curriculum.term_id:
        raise InputError(_("The majors belong to different terms"), _("Choose two of one term."))
    term = lock_curricula(first.curriculum.term)
    row = find_combination(first, second) or Combination(term=term, first=first, second=second)
    row.students = students
    row.save(update_fields=["students"] if row.pk else None)
    return row
