"""From a plan to subparts, classes and patterns."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.courses.attendance import seat_cohorts
from timetabling.domain.courses.codes import check_course_code
from timetabling.domain.courses.meetings import keep_apart
from timetabling.domain.courses.naming import (
    ClassCodes,
    class_prefix,
    code_for,
    free_code,
    group_name,
    kind_name,
    meeting_name,
)
from timetabling.domain.courses.patterns import Patterns
from timetabling.domain.courses.preview import summary
from timetabling.domain.courses.teaching import Plan, Teaching
from timetabling.domain.editing.scope import lock
from timetabling.domain.history import record
from timetabling.models import Class, Configuration, DatePattern, Offering, Subpart, TimePattern
from timetabling.snapshot.levels import Level

Pattern = TypeVar("Pattern", TimePattern, DatePattern)


class Tier(NamedTuple):
    subpart: Subpart
    classes: Sequence[Class]


@transaction.atomic
def add_teaching(user: Visitor, configuration: Configuration, plan: Plan) -> Offering:
    """Make the plan's classes. The configuration, and its course too, may be new and unsaved."""
    course = configuration.offering
    action = "changed" if course.pk else "added"
    lock(course.term)
    require_edit(user, course)
    check_plan(configuration, plan)
    course.save()
    if not configuration.pk:
        taken = set(course.configurations.values_list("code", flat=True))
        configuration.code = free_code(configuration.name or _("Standard"), taken)
        configuration.limit = plan.students
        configuration.save()
    patterns, codes = Patterns(course.term), ClassCodes(course.term)
    parts = configuration.subparts.prefetch_related("classes")
    tiers = [Tier(part, list(part.classes.all())) for part in parts if part.classes.all()]
    for kind in sorted(plan.teaching, key=lambda kind: kind.groups(plan.students)):
        above = _tier_above(tiers, kind.groups(plan.students))
        made = _add_subparts(user, configuration, kind, above, patterns)
        tiers.append(_add_classes(made, kind, plan.students, above, codes))
    seat_cohorts(configuration, plan.cohorts)
    changes = [(kind.name, "", summary(kind, plan.students)) for kind in plan.teaching]
    if plan.cohorts:
        changes.append((_("Cohorts"), "", ", ".join(map(str, plan.cohorts))))
    record(course.term, user, action, course, changes=changes)
    return course


def check_plan(configuration: Configuration, plan: Plan) -> None:
    if not configuration.offering.pk:
        check_course_code(configuration.offering)
    parts = configuration.subparts.all() if configuration.pk else []
    named: list[Any] = [*plan.cohorts, configuration.offering.department]
    for kind in plan.teaching:
        named += (*kind.instructors, *kind.date_patterns, *kind.features)
    if stray := next((r for r in named if r and r.term_id != configuration.offering.term_id), None):
        raise ValidationError(_("%s is not in this term. Choose another.") % stray)
    plan.check([kind_name(str(part)) for part in parts])


def _tier_above(tiers: Sequence[Tier], groups: int) -> Tier | None:
    """The lowest whose classes can each take as many groups. No class overlaps those above it."""
    even = [tier for tier in tiers if groups % len(tier.classes) == 0]
    return max(reversed(even), key=lambda tier: len(tier.classes), default=None)


def _add_subparts(
    user: Visitor, owner: Configuration, kind: Teaching, above: Tier | None, patterns: Patterns
) -> list[Subpart]:
    """One for each weekly meeting that has a time of its own, each below the one before."""
    times = _saved(user, patterns.time_pattern(kind))
    dates = [_saved(user, pattern) for pattern in patterns.date_patterns(kind)]
    taken = set(owner.subparts.values_list("code", flat=True))
    parent, parts = above.subpart if above else None, []
    for meeting in range(kind.classes_per_group):
        name = meeting_name(kind.name, meeting, kind.classes_per_group)
        parent = owner.subparts.create(
            code=free_code(code_for(name), taken),
            name=name,
            parent=parent,
            room_count=None if kind.room_count == 1 else kind.room_count,
        )
        parent.time_patterns.add(times)
        parent.date_patterns.set(dates)
        for feature in dict.fromkeys(kind.features):
            parent.room_preferences.create(
                term=owner.offering.term, feature=feature, level=Level.REQUIRED.value
            )
        parts.append(parent)
    return parts


def _saved(user: Visitor, pattern: Pattern) -> Pattern:
    if not pattern.pk:
        pattern.save()
        record(pattern.term, user, "added", pattern)
    return pattern


def _add_classes(
    parts: Sequence[Subpart], kind: Teaching, students: int, above: Tier | None, codes: ClassCodes
) -> Tier:
    configuration, groups = parts[0].configuration, kind.groups(students)
    prefix, last = class_prefix(configuration), []
    several_weeks = parts[0].date_patterns.count() > 1
    for group in range(groups):
        parent = above.classes[group * len(above.classes) // groups] if above else None
        meetings = []
        for part in parts:
            name = group_name(prefix, part.name, group + 1 if groups > 1 else None)
            parent = part.classes.create(
                term=configuration.offering.term,
                code=codes.take(name),
                name=name,
                limit=kind.limit(students),
                parent=parent,
            )
            parent.instructors.add(*kind.teachers(group, groups))
            meetings.append(parent)
        keep_apart(meetings, same_weeks=several_weeks)
        last.append(meetings[-1])
    return Tier(parts[-1], last)
