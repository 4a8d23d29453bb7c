"""Two scores as the rows of one table."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from frontend.wording import CRITERIA, SATISFACTIONS

Summary = Mapping[str, Any]  # see `domain.versions.rescoring.summary_of`
Line = tuple[str, Any, float | None, tuple[str, str]]  # group, label, value, page and filter


def side_by_side(
    before: Summary, after: Summary, before_id: int | None, after_id: int
) -> list[dict[str, Any]]:
    """Figures link to the pages of the versions with these ids."""
    rows = []
    for (group, label, old, target), (*_same, new, _target) in zip(
        _lines(before), _lines(after), strict=True
    ):
        if group == "cost" and not old and not new and target[0] != "version":
            continue
        change = 0 if old is None or new is None else round(round(new, 2) - round(old, 2), 2)
        rows.append(
            {
                "group": group,
                "label": label,
                "sides": [(old, _address(before_id, *target)), (new, _address(after_id, *target))],
                "change": change,
                "better": change > 0 if group == "met" else change < 0,
            }
        )
    return rows


def _lines(score: Summary) -> Iterator[Line]:
    yield "count", _("Unplaced classes"), score["unplaced"], ("classes", "unplaced")
    yield "count", _("Broken hard rules"), score["hard"] - score["unplaced"], ("rules", "broken")
    yield "count", _("Student conflicts"), score["conflicts"]["all"], ("conflicts", "conflicts")
    for name, label in SATISFACTIONS.items():
        yield "met", label, score["figures"][f"{name}_satisfaction"], ("classes", name)
    costs = {one["name"]: one["cost"] * one["weight"] for one in score["criteria"]}
    for name, (label, _meaning, target) in CRITERIA.items():
        yield "cost", _("Cost: %s") % label, costs[name], target
    yield "cost", _("Total cost"), score["total"], ("version", "")


def _address(version_id: int | None, page: str, only: str) -> str:
    if version_id is None:
        return ""
    return reverse(page, args=[version_id], query={"only": only} if only else None)
