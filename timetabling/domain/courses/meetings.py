"""A group's weekly meetings at different times: a chain of classes, kept on different days."""

from collections.abc import Sequence

from timetabling.models import Class, RuleMember
from timetabling.snapshot.levels import Level

APART = "DifferentDays"


def keep_apart(meetings: Sequence[Class], *, same_weeks: bool) -> None:
    """Their order is only a wish, so that it never blocks a move by hand or a repair."""
    if len(meetings) < 2:
        return
    levels = {APART: Level.REQUIRED, "Precedence": Level.STRONGLY_PREFERRED}
    if same_weeks:
        levels["SameWeeks"] = Level.REQUIRED
    for kind, level in levels.items():
        rule = meetings[0].term.rules.create(kind=kind, level=level)
        RuleMember.objects.bulk_create(
            RuleMember(rule=rule, klass=klass, position=n) for n, klass in enumerate(meetings)
        )


def meetings_of(klass: Class) -> list[Class]:
    """The class's chain from the first meeting on. A class that meets alone is its own chain."""
    rules = klass.rule_memberships.filter(rule__kind=APART).values("rule")
    named = Class.objects.filter(rule_memberships__rule__in=rules).distinct()
    by_id = {one.pk: one for one in named} | {klass.pk: klass}

    def next_meeting(one: Class) -> Class | None:
        children = (child for child in by_id.values() if child.parent_id == one.pk)
        only = (c for c in children if one.children.filter(subpart=c.subpart_id).count() == 1)
        return next((child for child in only if child not in chain), None)

    chain: list[Class] = []
    first = klass
    for _ in by_id:
        if (above := by_id.get(first.parent_id or 0)) and next_meeting(above) == first:
            first = above
    chain.append(first)
    while later := next_meeting(chain[-1]):
        chain.append(later)
    return chain
