"""Creating a term, and changing its settings."""

from copy import copy
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from solver.scoring.wording import join
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.audit import record_visibility
from timetabling.domain.dated.storing import drop_displaced
from timetabling.domain.editing.validation import LARGEST, TOO_LARGE
from timetabling.domain.history import record
from timetabling.domain.terms.moving import redated, refitted
from timetabling.domain.terms.setting_words import SETTINGS, in_words
from timetabling.models import Placement, SolveJob, Term
from timetabling.snapshot.calendar import count_weeks
from timetabling.snapshot.redating import Redating
from timetabling.snapshot.rules import rules_for_days
from timetabling.snapshot.term import Snapshot, targets
from timetabling.snapshot.usual import USUAL_SETTINGS, usual_date_patterns, usual_time_patterns
from timetabling.storage.reading import read_without_students
from timetabling.storage.updating import BATCH, update_term
from timetabling.storage.writing import store_snapshot, term_fields

DATES = {"starts_on", "ends_on"}
HOURS = {"teaching_days", "day_starts", "day_ends"}


def validate(term: Term) -> None:
    """Raises a `ValidationError` that is keyed by setting."""
    if Term.objects.filter(name=term.name).exclude(pk=term.pk).exists():
        raise ValidationError({"name": _("Another term has this name. Choose a different one.")})
    term.full_clean(validate_constraints=False)


def usual_term(**basics: Any) -> Snapshot:
    """An empty term with the usual settings and patterns, but for `basics`."""
    term = Snapshot(**USUAL_SETTINGS | basics)
    validate(Term(**term_fields(term)))
    term.time_patterns = usual_time_patterns(term)
    term.date_patterns = usual_date_patterns(count_weeks(term.starts_on, term.ends_on))
    return term


@transaction.atomic
def create_term(user: Visitor, **basics: Any) -> Term:
    require_edit(user, Term())
    term = store_snapshot(usual_term(**basics))
    record(term, user, "added", term)
    return term


@transaction.atomic
def change_settings(
    user: Visitor, term: Term, values: dict[str, Any], *, preview: bool = False
) -> list[str]:
    """Returns sentences on what follows from new dates or hours. A preview changes nothing."""
    require_edit(user, term)
    term = Term.objects.select_for_update().get(pk=term.pk)
    changed = {name: value for name, value in values.items() if value != getattr(term, name)}
    if large := [name for name, v in changed.items() if isinstance(v, float) and v > LARGEST]:
        raise ValidationError(dict.fromkeys(large, TOO_LARGE))
    new = copy(term)
    for name, value in changed.items():
        setattr(new, name, value)
    validate(new)
    notes = _follow(term, new, preview) if changed.keys() & (DATES | HOURS) else []
    if changed and not preview:
        new.save(update_fields=list(changed))
        changes = [
            (str(SETTINGS[name].label), in_words(name, getattr(term, name)), in_words(name, value))
            for name, value in changed.items()
        ]
        rescores = changed.keys() != {"requires_sign_in"}
        record(new, user, "changed", new, changes=changes, rescores=rescores)
        if "requires_sign_in" in changed:
            record_visibility(user, new)
    return notes


def _follow(term: Term, new: Term, preview: bool) -> list[str]:
    """Bring patterns, pins, absences and versions into line with the new dates and hours."""
    after = before = read_without_students(term.pk)
    notes: list[str] = []
    if (new.starts_on, new.ends_on) != (term.starts_on, term.ends_on):
        if term.solves.filter(state__in=SolveJob.ACTIVE).exists():
            message = _("A solve is using these dates. Stop it, or wait for it to end.")
            raise ValidationError({"starts_on": message})
        dates = Redating(before, new.starts_on, new.ends_on)
        after, losses = redated(before, new.starts_on, new.ends_on)
        notes += [*_on_dates(term, new, dates), *(_("Removed: %s") % loss for loss in losses)]
        if not preview:
            _redate_versions(term, dates)
    if any(getattr(new, name) != getattr(term, name) for name in HOURS):
        after = replace(after, time_patterns=refitted(before, new))
        pairs = zip(before.time_patterns, after.time_patterns, strict=True)
        if names := [row.name or row.code for old, row in pairs if old != row]:
            notes.append(_("These time patterns follow the new hours: %s.") % join(names))
    rules = rules_for_days(replace(after, teaching_days=new.teaching_days), term.teaching_days)
    if rules != after.rules:
        after = replace(after, rules=rules)
        notes.append(_("Rules on the periods of every day follow the new teaching days."))
    if not preview:
        update_term(copy(term), before, after)
    return notes


def _on_dates(term: Term, new: Term, dates: Redating) -> list[str]:
    notes = [
        _("Weeks in the term: %(new)d (before: %(old)d).") % {"new": new.weeks, "old": term.weeks},
        _("Every week, odd and even weeks and the halves are counted afresh."),
        _("Other date patterns move with the term, week for week.")
        if dates.moves
        else _("Other date patterns keep their dates."),
        _("Pins and saved versions follow their classes' date patterns."),
    ]
    outside = term.holidays.exclude(ends_on__gte=new.starts_on, starts_on__lte=new.ends_on)
    if names := [holiday.name for holiday in outside]:
        notes.append(_("These holidays stay on their dates, outside the term: %s.") % join(names))
    if term.timetables.filter(dated_weeks__isnull=False).exists():
        notes.append(_("Meetings that a repair moved or kept stay on their dates, as closures do."))
    if term.releases.filter(current=True).exists():
        notes.append(_("The public timetable keeps its old dates until you publish again."))
    return notes


def _redate_versions(term: Term, dates: Redating) -> None:
    for version in term.timetables.filter(dated_weeks__isnull=False).distinct():
        drop_displaced(version, dates)
    placements = list(Placement.objects.filter(timetable__term=term).values_list("pk", "dates"))
    for old, pks in targets((mask, pk) for pk, mask in placements).items():
        for at in range(0, len(pks), BATCH):
            moved = Placement.objects.filter(pk__in=pks[at : at + BATCH])
            moved.update(dates=dates.of_meeting(old or 0))
    term.timetables.update(updated_at=timezone.now())  # so that they are scored again
