"""Why a change that is well formed cannot be made as things stand."""

from collections.abc import Collection
from typing import Literal

from django.utils.translation import gettext as _

from solver.editing import Outcome
from solver.scoring.wording import join
from timetabling.domain.access import Visitor, editable, plans_everything, require_edit
from timetabling.domain.moves.workspace import Workspace
from timetabling.models import Class


class RefusedError(Exception):
    """`outcome` is what the change would do now, if that can be told."""

    def __init__(
        self,
        code: Literal["changed", "breaks_rules", "pinned"],
        detail: str,
        space: Workspace,
        outcome: Outcome | None = None,
    ) -> None:
        super().__init__(detail)
        self.code, self.space, self.outcome = code, space, outcome


def own_classes(user: Visitor, space: Workspace) -> Collection[int]:
    """Those of the user's departments."""
    if plans_everything(user):
        return range(len(space.problem.classes))
    rows = editable(user, Class.objects.filter(term=space.built.term.pk))
    return frozenset(space.register.known_classes(rows.values_list("pk", flat=True)))


def require_classes(user: Visitor, space: Workspace, classes: Collection[int]) -> None:
    own = own_classes(user, space)
    if foreign := [c for c in classes if c not in own]:
        require_edit(user, *Class.objects.filter(pk__in=space.register.class_ids(foreign[:1])))


def refuse_pinned(space: Workspace, outcome: Outcome) -> None:
    pinned = [space.problem.classes[c].name for c in outcome.steps if space.pin_state(c) == "here"]
    if pinned:
        raise RefusedError("pinned", _("Unpin %s first.") % join(pinned), space, outcome)


def refuse_breaks(space: Workspace, outcome: Outcome, accepted: Collection[str] = ()) -> None:
    key = space.register.fault_key
    if broken := [
        fault.violation.message for fault in outcome.breaks if key(fault) not in accepted
    ]:
        detail = _("This breaks a hard rule, so it needs an override: %s.") % "; ".join(broken[:3])
        raise RefusedError("breaks_rules", detail, space, outcome)
