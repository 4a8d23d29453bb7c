"""A term's settings for the three phases."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from solver.phased.model import Parameters
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.scope import lock
from timetabling.domain.history import record
from timetabling.domain.subjects.dataset import TermDataset, build_dataset
from timetabling.models import PhasedSettings, Term

PARAMETERS = tuple(field.name for field in fields(Parameters))


def settings_of(term: Term) -> PhasedSettings:
    """Unsaved, while the term has the usual ones. Pairs with a deleted subject are forgotten."""
    settings = PhasedSettings.objects.filter(term=term).first() or PhasedSettings(term_id=term.pk)
    if pairs := settings.dropped_pairs:
        known = set(term.study_subjects.values_list("code", flat=True))
        settings.dropped_pairs = [pair for pair in pairs if known.issuperset(pair)]
    return settings


def dataset_of(term: Term, settings: PhasedSettings) -> TermDataset:
    return build_dataset(term, Parameters(**{name: getattr(settings, name) for name in PARAMETERS}))


@transaction.atomic
def change_settings(user: Visitor, term: Term, values: Mapping[str, Any]) -> PhasedSettings:
    lock(term)
    settings, changes = settings_of(term), []
    require_edit(user, settings)
    for name, given in values.items():
        new = _checked_pairs(term, given) if name == "dropped_pairs" else given
        if (old := getattr(settings, name)) != new:
            setattr(settings, name, new)
            changes.append((_label(name), _shown(old), _shown(new)))
    if changes:
        settings.full_clean()
        settings.save()
        record(term, user, "changed", settings, changes=changes, rescores=False)
    return settings


def _checked_pairs(term: Term, pairs: list[list[str]]) -> list[list[str]]:
    known = set(term.study_subjects.values_list("code", flat=True))
    if any(len(pair) != 2 or len(known.intersection(pair)) != 2 for pair in pairs):
        message = _("Give each pair as the codes of two different subjects of this term.")
        raise ValidationError({"dropped_pairs": message})
    return [list(pair) for pair in sorted({tuple(sorted(pair)) for pair in pairs})]


def _label(name: str) -> str:
    field: Any = PhasedSettings._meta.get_field(name)
    return _("Pairs left out") if name == "dropped_pairs" else capfirst(str(field.verbose_name))


def _shown(value: Any) -> str:
    return ", ".join(map(" + ".join, value)) if isinstance(value, list) else f"{value:g}"
