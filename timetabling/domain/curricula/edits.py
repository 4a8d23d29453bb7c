"""Changes that a person makes to curricula: checked against their departments, and recorded."""

from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, editable, plans_everything, require_edit
from timetabling.domain.curricula import combinations
from timetabling.domain.curricula import storing as curricula
from timetabling.domain.curricula.drafts import Draft, read_draft
from timetabling.domain.history import Change, record
from timetabling.models import Classification, Combination, Curriculum


def bear_on_versions(rows: QuerySet[Curriculum]) -> bool:
    """Roles weigh the conflicts of a curriculum's students, and reservations bar all others."""
    return (
        rows.filter(reserved_classes__isnull=False).exists()
        or rows.filter(classifications__students__isnull=False).exists()
    )


def _bears(curriculum: Curriculum) -> bool:
    return bear_on_versions(Curriculum.objects.filter(pk=curriculum.pk))


@transaction.atomic
def save_curriculum(user: Visitor, draft: Draft) -> Curriculum:
    term = curricula.lock_curricula(draft.term)
    stored = term.curricula.filter(pk=draft.id or 0).first()
    if stored:
        require_edit(user, stored)
    elif not draft.department and not plans_everything(user):
        own = list(editable(user, term.departments.all()))
        draft = replace(draft, department=own[0].code if len(own) == 1 else "")
    before = read_draft(stored) if stored else None
    bore = stored is not None and _bears(stored)
    known = list(term.departments.values_list("pk", flat=True))
    saved = curricula.save_curriculum(draft, user.get_username())
    # A reservation keeps other students out of a class, so it is for the class's planners.
    reserved = saved.reserved_classes.exclude(pk__in=before.reserved_classes if before else [])
    require_edit(user, *term.departments.exclude(pk__in=known), saved, *reserved)
    rescores = bore or _bears(saved)
    if before is None:
        record(term, user, "added", saved, rescores=rescores)
    elif changes := _changes(before, read_draft(saved)):
        record(term, user, "changed", saved, changes=changes, rescores=rescores)
    return saved


def _changes(before: Draft, after: Draft) -> list[Change]:
    old, new = _facts(before), _facts(after)
    pairs = ((what, old.get(what, ""), new.get(what, "")) for what in old | new)
    return [(what, was, now) for what, was, now in pairs if was != now]


def _facts(draft: Draft) -> dict[str, str]:
    reserved = draft.term.classes.filter(pk__in=draft.reserved_classes)
    facts = {
        _("Code"): draft.code,
        _("Name"): draft.name,
        _("Academic area"): draft.academic_area,
        _("Majors"): "; ".join(draft.majors),
        _("Department"): draft.department,
        _("Last year's weight"): f"{draft.history_weight:.0%}",
        _("Reserved classes"): ", ".join(map(str, reserved)),
    }
    for column in draft.classifications:
        facts[_("Students in %s") % column.code] = str(column.size)
    for row in draft.courses:
        cells = zip(draft.classifications, row.demands, strict=True)
        demands = [_("%(n)s of %(year)s") % {"n": n, "year": c.code} for c, n in cells if n]
        words = filter(None, [*demands, row.role, *row.one_of, *row.together])
        facts[row.code] = ", ".join(words) or _("listed")
    return facts


@transaction.atomic
def duplicate_curriculum(user: Visitor, curriculum: Curriculum) -> Curriculum:
    require_edit(user, curriculum)
    copy = curricula.duplicate_curriculum(curriculum, user.get_username())
    require_edit(user, copy)
    record(curriculum.term, user, "added", copy, rescores=False)
    return copy


@transaction.atomic
def delete_curriculum(user: Visitor, curriculum: Curriculum) -> None:
    require_edit(user, curriculum)
    record(curriculum.term, user, "removed", curriculum, rescores=_bears(curriculum))
    curricula.delete_curriculum(curriculum)


@transaction.atomic
def set_combination(
    user: Visitor, first: Classification, second: Classification, students: int
) -> Combination:
    require_edit(user, first, second)
    before = combinations.find_combination(first, second)
    row = combinations.set_combination(first, second, students)
    change = (_("Students"), str(before.students) if before else "", str(students))
    record(row.term, user, "changed" if before else "added", row, changes=[change], rescores=False)
    return row


@transaction.atomic
def remove_combination(user: Visitor, row: Combination) -> None:
    require_edit(user, row)
    record(row.term, user, "removed", row, rescores=False)
    row.delete()
