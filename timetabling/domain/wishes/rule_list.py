"""Rules as a list that is searched, filtered, sorted and changed in bulk."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Case, Func, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Abs, Coalesce, NullIf
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from solver.rules import KINDS
from timetabling.domain.editing.entity import Column, Entity, Filter
from timetabling.domain.wishes.catalogue import EXAMPLES
from timetabling.models import Class, Cohort, DistributionRule, Instructor, Offering, RuleMember
from timetabling.models.rule_words import VERBS
from timetabling.models.rules import NAMED_ROWS
from timetabling.snapshot.levels import Level

COURSE = "subpart__configuration__offering"
NAMED = ("klass", COURSE, "subpart", "instructor", "cohort")
NAMES = [f"{row}__{part}" for row in NAMED for part in ("name", "code")]
STRENGTHS = {
    "must": (Level.REQUIRED, _("Must")),
    "really_should": (Level.STRONGLY_PREFERRED, _("Really should")),
    "should": (Level.PREFERRED, _("Should")),
    "need_not": (Level.NEUTRAL, _("Need not")),
}


def outline(kind: str) -> str:
    """Its sentence, without the amounts."""
    return KINDS[kind].sentence.replace("{}", "\N{HORIZONTAL ELLIPSIS}").replace("(s)", "s")


def _meaning(kind: str) -> Q:
    return Q(kind=kind, level__lte=0) | Q(kind=KINDS[kind].opposite or "", level__gt=0)


def _of_strength(name: str) -> Q:
    level = STRENGTHS[name][0].value
    return Q(level__in=(level, -level))


def _with_member(condition: Q) -> Q:
    return Q(pk__in=RuleMember.objects.filter(condition).values("rule"))


def _of_course(pk: int) -> Q:
    return _with_member(Q(**{COURSE: pk}) | Q(**{f"klass__{COURSE}": pk}))


def _of_class(pk: int) -> Q:
    ways = ("klass", "subpart__classes", "instructor__classes", "cohort__classes")
    return Q(*(_with_member(Q(**{way: pk})) for way in ways), _connector=Q.OR)


def _keep_meanings(rules: Sequence[DistributionRule], replace: Mapping[str, Any]) -> None:
    """A prohibited rule reads as its opposite. Making it a "should" must not turn it round."""
    for rule in rules if replace.get("level", 1) <= 0 else ():
        if rule.level > 0:
            rule.kind, rule.level = KINDS[rule.kind].opposite or rule.kind, -rule.level
            rule.save(update_fields=["kind", "level"])


SENTENCE = Case(*(When(_meaning(kind), then=Value(outline(kind))) for kind in KINDS))
# Concat nests its parts, and this many would overflow SQLite's parser.
MEMBER_NAMES = Func(
    *(Coalesce(f"members__{name}", Value("")) for name in NAMES),
    template="(%(expressions)s)",
    arg_joiner=" || ' ' || ",
)
FIRST_MEMBER = Subquery(
    RuleMember.objects.filter(rule=OuterRef("pk")).values_list(
        Coalesce(*(NullIf(name, Value("")) for name in NAMES))
    )[:1]
)

RULES = Entity(
    DistributionRule,
    "term-rule",
    "term-rules",
    _("rule"),
    _("rules"),
    purpose=_(
        "A rule ties classes together: on different days, back to back, in one room. "
        "You need none to keep rooms, instructors and cohorts from clashing."
    ),
    columns=(
        Column("sentence", _("Rule"), str, annotation=FIRST_MEMBER),
        Column(
            "strength",
            _("Strength"),
            lambda row: capfirst(VERBS[-abs(row.level)]),
            annotation=-Abs("level"),
        ),
        Column("penalty", _("Own penalty"), figure=True),
    ),
    fields=("kind", "parameters", "level", "penalty", "rooms"),
    search=(SENTENCE, "code", MEMBER_NAMES),
    filters=(
        Filter("says", _("Says"), {kind: outline(kind) for kind in EXAMPLES}, _meaning),
        Filter("strength", _("Strength"), {k: v[1] for k, v in STRENGTHS.items()}, _of_strength),
        Filter("course", _("Course"), Offering, _of_course),
        Filter("class", _("Class"), Class, _of_class),
        Filter("instructor", _("Instructor"), Instructor, "members__instructor"),
        Filter("cohort", _("Cohort"), Cohort, "members__cohort"),
    ),
    bulk=("level", "penalty"),
    labels={"level": _("Strength"), "penalty": _("Own penalty")},
    words={"level": lambda level: str(VERBS[-abs(level)])},
    prefetch=NAMED_ROWS,
    before_bulk=_keep_meanings,
)
