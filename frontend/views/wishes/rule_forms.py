"""The form of one rule, whose fields follow from its kind."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from solver import InputError
from solver.rules import KINDS
from timetabling.domain.editing.scope import rows_of
from timetabling.domain.editing.validation import LARGEST
from timetabling.domain.wishes.catalogue import PARAMETER_NAMES
from timetabling.domain.wishes.rules import MEMBERS, Draft
from timetabling.domain.wishes.words import amount_of, amount_words
from timetabling.models import Term
from timetabling.models.rules import Member
from timetabling.snapshot.levels import Level, rule_meaning

STRENGTHS = {
    Level.REQUIRED: _("Must: no timetable may break it"),
    Level.STRONGLY_PREFERRED: _("Really should: counts four times as much as “should”"),
    Level.PREFERRED: _("Should: kept where possible"),
    Level.NEUTRAL: _("Need not: lifts the same rule where these classes inherit it"),
    Level.DISCOURAGED: _("Discouraged: they should %s"),
    Level.STRONGLY_DISCOURAGED: _("Strongly discouraged: they really should %s"),
    Level.PROHIBITED: _("Prohibited: they must %s"),
}


class SlotField(forms.CharField):
    def __init__(self, unit: str, initial: int, **options: Any) -> None:
        self.unit = unit
        super().__init__(initial=amount_words(unit, initial), **options)

    def clean(self, value: Any) -> int:
        return amount_of(self.unit, super().clean(value))


def members_named(term: Term, keys: list[str]) -> list[Member]:
    """Keys look like "class:12". Those that name nothing in the term are left out."""
    found = (re.fullmatch(r"([a-z]+):([0-9]{1,18})", key) for key in dict.fromkeys(keys))
    named = [(MEMBERS[m[1]], int(m[2])) for m in found if m and m[1] in MEMBERS]
    rows = {
        model: rows_of(model, term).in_bulk([pk for other, pk in named if other is model])
        for model in MEMBERS.values()
    }
    return [rows[model][pk] for model, pk in named if pk in rows[model]]


def _strengths(draft: Draft) -> list[tuple[int, str]]:
    """Each opposite is a sentence of its own, so it is offered only to a rule that has it."""
    offered = []
    for level, words in STRENGTHS.items():
        try:
            meant, _penalty = rule_meaning(draft.kind, draft.parameters, level)
        except InputError:
            continue
        if level <= 0:
            offered.append((level.value, str(words)))
        elif draft.level > 0:
            offered.append((level.value, words % KINDS[meant].words(draft.parameters)))
    return offered


class RuleForm(forms.Form):
    level = forms.TypedChoiceField(label=_("Strength"), coerce=int, widget=forms.RadioSelect)
    penalty = forms.FloatField(
        label=_("Penalty of its own"),
        required=False,
        min_value=0,
        max_value=LARGEST,
        help_text=_("For each breach. It replaces the 1 of “should” and the 4 of “really should”."),
    )
    members = forms.Field(required=False, widget=forms.MultipleHiddenInput)
    revision = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, term: Term, start: Draft, data: Any, revision: str = "") -> None:
        strengths = _strengths(start)
        level = start.level if start.level in dict(strengths) else strengths[0][0]
        initial = {"level": level, "penalty": start.penalty, "rooms": start.rooms}
        super().__init__(data, initial=initial | {"revision": revision})
        self.kind = start.kind
        self.fields["level"].choices = strengths  # type: ignore[attr-defined]
        self.named = members_named(term, data.getlist("members")) if data else start.members
        labels, units = PARAMETER_NAMES.get(self.kind, []), KINDS[self.kind].units
        self.amounts = [f"amount_{position}" for position in range(len(labels))]
        for name, label, unit, value in zip(
            self.amounts, labels, units, start.parameters, strict=False
        ):
            self.fields[name] = (
                forms.IntegerField(label=label, initial=value, min_value=0, max_value=LARGEST)
                if unit == "count"
                else SlotField(unit, value, label=label)
            )
        if "rooms" in units:
            self.fields["rooms"] = forms.ModelMultipleChoiceField(
                term.rooms.order_by("name", "code"),
                label=_("Unsuitable rooms"),
                widget=forms.CheckboxSelectMultiple,
            )

    def amount_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.amounts]

    def draft(self) -> Draft:
        data = self.cleaned_data
        return Draft(
            kind=self.kind,
            level=data["level"],
            members=self.named,
            parameters=[data[name] for name in self.amounts],
            rooms=list(data.get("rooms", ())),
            penalty=data["penalty"],
        )

    def refuse(self, error: ValidationError) -> None:
        places = {"parameters": self.amounts[0] if self.amounts else None}
        for name, errors in error.update_error_dict({}).items():
            self.add_error(name if name in self.fields else places.get(name), errors)
