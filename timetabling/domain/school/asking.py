"""Setting and lifting a school's rules, for many groups or teachers at once."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from solver import InputError
from solver.model.time import runs
from solver.rules import KINDS
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.history import record
from timetabling.domain.school.bells import begin_edit
from timetabling.domain.school.catalogue import SCHOOL_RULES, STRENGTHS, UNWANTED
from timetabling.domain.school.rules import FIELDS, lines_of, rows_behind
from timetabling.domain.wishes.rules import parameter_fault
from timetabling.models import Cohort, Instructor, RuleMember, Term, TimePreference
from timetabling.snapshot.bells import slots_of


@dataclass(frozen=True, kw_only=True)
class Asked:
    """`days` is a mask and `periods` count from 1. Both are for periods to keep free."""

    level: int
    groups: Sequence[Cohort] = ()
    teachers: Sequence[Instructor] = ()
    amounts: Sequence[int] = ()
    days: int = 0
    periods: Collection[int] = ()


def level_choices(name: str) -> dict[int, str]:
    """Those of the term's setting for this rule."""
    choices = Term._meta.get_field(SCHOOL_RULES[name].setting).choices  # type: ignore[union-attr]
    return dict(choices or ())


@transaction.atomic
def set_for_all(user: Visitor, term: Term, name: str, level: int) -> None:
    require_edit(user, term)
    begin_edit(user, term)
    rule = SCHOOL_RULES[name]
    if not rule.setting or level not in (choices := level_choices(name)):
        raise InputError(_("That cannot be set for everyone"), _("Name the groups or teachers."))
    if (old := getattr(term, rule.setting)) != level:
        setattr(term, rule.setting, level)
        term.save(update_fields=[rule.setting])
        record(term, user, "changed", term, changes=[(rule.title, choices[old], choices[level])])


@transaction.atomic
def ask(user: Visitor, term: Term, name: str, asked: Asked) -> None:
    """It replaces what they had of this rule. Periods to keep free add to those that they have."""
    begin_edit(user, term)
    rule, before = SCHOOL_RULES[name], _words(term, name)
    owners = [(FIELDS[who], one) for who in FIELDS for one in getattr(asked, who)]
    foreign = any(getattr(asked, who) for who in FIELDS if who not in rule.owners)
    if not owners or foreign or any(one.term_id != term.pk for _field, one in owners):
        raise InputError(
            _("It is not clear whom this is for"), _("Choose at least one of those offered.")
        )
    if name == UNWANTED:
        for start, length in _spans(term, asked):
            block = {"term": term, "days": asked.days, "start": start, "length": length}
            for field, one in owners:
                TimePreference.objects.filter(**block, **{field: one}, time_pattern=None).delete()
                TimePreference.objects.create(**block, **{field: one}, level=-asked.level)
    else:
        parameters, (field, _first) = _parameters(term, name, asked), owners[0]
        chosen = list(dict.fromkeys(one for _field, one in owners))
        _drop(term, name, rows_behind(term, name).filter(**{f"{field}__in": chosen}))
        for sharing in [[one] for one in chosen] if rule.kind == "MaxDays" else [chosen]:
            row = term.rules.create(kind=rule.kind, level=asked.level, parameters=parameters)
            RuleMember.objects.bulk_create(
                RuleMember(rule=row, position=at, **{field: one}) for at, one in enumerate(sharing)
            )
    _record(user, term, name, before)


@transaction.atomic
def lift(user: Visitor, term: Term, name: str, ids: Collection[int]) -> None:
    begin_edit(user, term)
    before = _words(term, name)
    _drop(term, name, rows_behind(term, name).filter(pk__in=ids))
    _record(user, term, name, before)


def _drop(term: Term, name: str, rows: QuerySet[Any]) -> None:
    rules = [] if name == UNWANTED else [row.rule_id for row in rows]
    rows.model.objects.filter(pk__in=[row.pk for row in rows]).delete()
    term.rules.filter(pk__in=rules, members=None).delete()


def _parameters(term: Term, name: str, asked: Asked) -> list[int]:
    rule, values = SCHOOL_RULES[name], list(asked.amounts)
    if len(values) != len(rule.amounts):
        raise InputError(_("This rule takes %d amounts") % len(rule.amounts), _("Give each."))
    if len(KINDS[rule.kind].units) > len(values):
        values.append(term.teaching_days.bit_count())
    if fault := parameter_fault(rule.kind, values):
        raise InputError(_("These amounts cannot be used"), fault)
    return values


def _spans(term: Term, asked: Asked) -> Iterator[tuple[int, int]]:
    """The start and length of each run of periods."""
    periods = sorted(set(asked.periods))
    if not asked.days or not periods or not 1 <= periods[0] <= periods[-1] <= len(term.bells):
        raise InputError(
            _("It is not clear when"), _("Choose days, and periods of the bell times.")
        )
    for run in runs(periods):
        spans = [slots_of(term.bells[number - 1]) for number in run]
        yield spans[0][0], spans[-1][1] - spans[0][0]


def _words(term: Term, name: str) -> dict[str, str]:
    return {
        f"{STRENGTHS.get(line.level, _('Off'))}: {line.words}": ", ".join(map(str, line.who))
        for line in lines_of(term, name)
    }


def _record(user: Visitor, term: Term, name: str, before: dict[str, str]) -> None:
    after = _words(term, name)
    pairs = ((what, before.get(what, ""), after.get(what, "")) for what in before | after)
    if changes := [change for change in pairs if change[1] != change[2]]:
        record(term, user, "changed", label=SCHOOL_RULES[name].title, changes=changes)
