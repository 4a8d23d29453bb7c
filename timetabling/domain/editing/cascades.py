"""What a deletion reaches beyond its foreign keys, and what it must not reach."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _

from timetabling import models as m
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.scope import batches
from timetabling.domain.ownership import ABOVE

# The lookups from a rule's member to each kind of row whose deletion takes that member with it.
HOLDERS = {
    m.Class: ("klass",),
    m.Subpart: ("subpart", "klass__subpart"),
    m.Configuration: ("subpart__configuration", "klass__subpart__configuration"),
    m.Offering: ("subpart__configuration__offering", "klass__subpart__configuration__offering"),
    m.Instructor: ("instructor",),
    m.Cohort: ("cohort",),
}


def own_rules(model: Any, rows: Sequence[Any]) -> list[m.DistributionRule]:
    """The rules that name nothing but what goes with these rows."""
    doomed: set[int] = set()
    rules: set[int] = set()
    for batch in batches([row.pk for row in rows]):
        for lookup in HOLDERS.get(model, ()):
            members = m.RuleMember.objects.filter(**{f"{lookup}__in": batch})
            for member, rule in members.values_list("pk", "rule"):
                doomed.add(member)
                rules.add(rule)
    found: list[m.DistributionRule] = []
    for batch in batches(list(rules)):
        named = m.RuleMember.objects.filter(rule__in=batch).values_list("pk", "rule")
        staying = {rule for member, rule in named if member not in doomed}
        found += m.DistributionRule.objects.filter(pk__in=set(batch) - staying)
    return found


def require_all_below(user: Visitor, collector: Collector) -> None:
    """Another department may manage a subpart or a class of the user's course."""
    for model in ABOVE:
        for batch in batches([row.pk for row in collector.data.get(model, ())]):
            managed: Any = model._default_manager.filter(pk__in=batch).exclude(department=None)
            for row in {row.department_id: row for row in managed}.values():
                try:
                    require_edit(user, row)
                except PermissionDenied as refusal:
                    message = _("%(row)s would be deleted too. %(reason)s")
                    raise PermissionDenied(message % {"row": row, "reason": refusal}) from None
