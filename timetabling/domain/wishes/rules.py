"""Finding and saving distribution rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from solver.model.problem import MOST_PERIODS
from solver.model.time import SLOTS_PER_DAY
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.scope import lock, term_of
from timetabling.domain.editing.validation import LARGEST, TOO_LARGE
from timetabling.domain.history import record
from timetabling.domain.wishes.owners import Overtaken, Owner, digest, field_of
from timetabling.models import (
    Class,
    Cohort,
    DistributionRule,
    Instructor,
    Room,
    RuleMember,
    Subpart,
    Term,
)
from timetabling.models.rule_words import demand_words, title_of
from timetabling.models.rules import NAMED_ROWS, Member

MEMBERS: dict[str, Any] = {
    "class": Class,
    "subpart": Subpart,
    "instructor": Instructor,
    "cohort": Cohort,
}


@dataclass(frozen=True, kw_only=True)
class Draft:
    kind: str
    level: int
    members: Sequence[Member]
    parameters: Sequence[int] = ()
    rooms: Sequence[Room] = ()
    penalty: float | None = None


def draft_of(rule: DistributionRule) -> Draft:
    return Draft(
        kind=rule.kind,
        level=rule.level,
        members=rule.named,
        parameters=rule.parameters,
        rooms=sorted(rule.rooms.all(), key=lambda room: room.pk),
        penalty=rule.penalty,
    )


def revision_of(rule: DistributionRule) -> str:
    draft = draft_of(rule)
    rows = [(field_of(row), row.pk) for row in (*draft.members, *draft.rooms)]
    return digest([rule.kind, rule.level, rule.parameters, rule.penalty, rows])


def rules_about(owner: Owner) -> QuerySet[DistributionRule]:
    """For a class, also the rules that reach it through its subpart, instructors and cohorts."""
    if isinstance(owner, Room):
        return owner.rules.prefetch_related(*NAMED_ROWS)
    named = Q(**{field_of(owner): owner})
    if isinstance(owner, Class):
        named |= Q(instructor__in=owner.instructors.all()) | Q(cohort__in=owner.cohorts.all())
        named |= Q(subpart__in=[owner.subpart_id])
    rules = RuleMember.objects.filter(named).values("rule")
    return DistributionRule.objects.filter(pk__in=rules).prefetch_related(*NAMED_ROWS)


def amount_units(kind: str) -> list[str]:
    return [unit for unit in KINDS[kind].units if unit != "rooms"]


def parameter_fault(kind: str, values: Sequence[int]) -> str:
    units = amount_units(kind)
    if len(values) != len(units):
        return _("This kind of rule takes %d amounts.") % len(units)
    if any(unit != "count" and v > SLOTS_PER_DAY for unit, v in zip(units, values, strict=True)):
        return _("A day has 24 hours. Give less.")
    if kind in ("MaxDays", "MinDays") and not 1 <= values[0] <= 7:
        return _("Give from 1 to 7 days.")
    if kind in ("GapUnder", "NoIdle", "MaxRooms", "LunchBreak") and not values[0]:
        return _("Give more than zero.")
    if kind == "DailyRange" and values[0] > values[1]:
        return _("The fewest classes are more than the most.")
    if kind in PERIOD_KINDS and max(values, default=0) > MOST_PERIODS:
        return _("Give up to %d periods.") % MOST_PERIODS
    if kind in ("PeriodsADay", "PeriodsEveryDay") and values[0] > values[1]:
        return _("The fewest periods are more than the most.")
    if kind == "PeriodsEveryDay" and not 1 <= values[2] <= 7:
        return _("Give from 1 to 7 days.")
    if kind == "LunchBreak" and values[1] + values[0] > values[2]:
        return _("The break does not fit between the two times. Shorten it, or move them apart.")
    return ""


def _check(term: Term, draft: Draft, before: Draft | None) -> None:
    """What an import stored may stay, even if it could not be entered here."""
    kind, errors = KINDS[draft.kind], {}
    same = before and (before.kind, [*before.parameters]) == (draft.kind, [*draft.parameters])
    if not same and (fault := parameter_fault(draft.kind, draft.parameters)):
        errors["parameters"] = fault
    if not (before and before.members == draft.members):
        if not draft.members:
            errors["members"] = _("Choose the classes that the rule is about.")
        elif kind.pair and len(draft.members) == 1 and isinstance(draft.members[0], Class):
            errors["members"] = _("This rule compares classes. Choose at least two.")
    if any(term_of(member) != term for member in draft.members):
        errors["members"] = _("Choose only from this term.")
    if "rooms" not in kind.units and draft.rooms:
        errors["rooms"] = _("This kind of rule names no rooms.")
    if "rooms" in kind.units and {room.term_id for room in draft.rooms} != {term.pk}:
        errors["rooms"] = _("Choose the unsuitable rooms, from this term.")
    if (draft.penalty or 0) > LARGEST:
        errors["penalty"] = str(TOO_LARGE)
    if errors:
        raise ValidationError(errors)


def _words(draft: Draft | None) -> dict[str, str]:
    if draft is None:
        return {}
    return {
        _("Rule"): demand_words(draft.kind, draft.parameters, draft.level),
        _("Classes"): ", ".join(map(title_of, draft.members)),
        _("Rooms"): ", ".join(map(str, draft.rooms)),
        _("Penalty"): "" if draft.penalty is None else f"{draft.penalty:g}",
    }


@transaction.atomic
def save_rule(
    user: Visitor, term: Term, draft: Draft, pk: int | None = None, revision: str | None = None
) -> DistributionRule:
    """Add a rule, or replace rule `pk`. Bad values raise `ValidationError`."""
    lock(term)
    rule = term.rules.filter(pk=pk).first() if pk else DistributionRule(term=term)
    if rule is None:
        raise ValidationError(_("Someone else has deleted this rule."))
    before = draft_of(rule) if pk else None
    if pk:
        require_edit(user, rule)
        if revision is not None and revision != revision_of(rule):
            raise Overtaken
    _check(term, draft, before)
    rule.kind, rule.level, rule.penalty = draft.kind, draft.level, draft.penalty
    rule.parameters = list(draft.parameters)
    rule.full_clean()
    rule.save()
    rule.rooms.set(draft.rooms)
    rule.members.all().delete()
    RuleMember.objects.bulk_create(
        RuleMember(rule=rule, position=position, **{field_of(member): member})
        for position, member in enumerate(dict.fromkeys(draft.members))
    )
    require_edit(user, rule)  # only now, because its members decide whose it is
    old, new = _words(before), _words(draft_of(rule))
    changes = [
        (what, old.get(what, ""), now) for what, now in new.items() if old.get(what, "") != now
    ]
    if changes:
        record(term, user, "changed" if pk else "added", rule, changes=changes)
    return rule
