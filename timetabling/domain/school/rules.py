"""A school's rules as lines: who, what and how strongly. They are ordinary rules underneath."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from solver.rules import KINDS
from timetabling.domain.problems import build_problem
from timetabling.domain.school.catalogue import SCHOOL_RULES, UNWANTED
from timetabling.domain.text import natural_order
from timetabling.domain.wishes.words import day_words, span_words
from timetabling.models import DistributionRule, RuleMember, Term, TimePreference, Timetable
from timetabling.snapshot.bells import slots_of
from timetabling.snapshot.school_counts import school_counts

FIELDS = {"groups": "cohort", "teachers": "instructor"}


class Line(NamedTuple):
    """`ids` are of the rows that say it, one for each group or teacher."""

    level: int
    words: str
    groups: Sequence[Any]
    teachers: Sequence[Any]
    ids: Collection[int]

    @property
    def who(self) -> list[Any]:
        return sorted([*self.groups, *self.teachers], key=lambda one: natural_order(str(one)))


def rows_behind(term: Term, name: str) -> QuerySet[Any]:
    """Time preferences, or members of rules."""
    rule, owned = SCHOOL_RULES[name], Q(pk=None)
    for owners in rule.owners:
        owned |= Q(**{f"{FIELDS[owners]}__isnull": False})
    if name == UNWANTED:
        return TimePreference.objects.filter(owned, term=term, level__gt=0, time_pattern=None)
    rules = DistributionRule.objects.filter(term=term, kind=rule.kind)
    if rule.kind == "MaxDays":  # on several teachers, it limits the days of them all together
        rules = rules.annotate(size=Count("members")).filter(size=1)
    return RuleMember.objects.filter(owned, rule__in=rules).select_related("rule")


def lines_of(term: Term, name: str) -> Iterator[Line]:
    alike = defaultdict(list)
    for row in rows_behind(term, name).select_related("cohort", "instructor").order_by("pk"):
        if name == UNWANTED:
            alike[-row.level, _periods_words(term, row)].append(row)
        else:
            alike[row.rule.level, KINDS[row.rule.kind].words(row.rule.parameters)].append(row)
    for (level, words), rows in alike.items():
        groups, teachers = ([*filter(None, (getattr(r, f) for r in rows))] for f in FIELDS.values())
        yield Line(level, words, groups, teachers, [row.pk for row in rows])


def _periods_words(term: Term, row: TimePreference) -> str:
    end, spans = row.start + row.length, enumerate(map(slots_of, term.bells), 1)
    met = [number for number, (first, last) in spans if first < end and row.start < last]
    when = span_words(row.start, end)
    if len(met) > 1:
        when = _("periods %(first)d to %(last)d") % {"first": met[0], "last": met[-1]}
    elif met:
        when = _("period %d") % met[0]
    return _("keep free %(days)s, %(when)s") % {"days": day_words(row.days), "when": when}


def counts_of(version: Timetable) -> dict[str, float]:
    built = build_problem(version.term, as_of=version)
    return school_counts(built.problem, built.load(version))
