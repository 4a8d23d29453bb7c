"""Bell times, groups, and the matrix of their overlaps."""

import re
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.views.common import Request, posted, term_planners_write
from frontend.views.school.common import Ticks, render_step, saved
from timetabling.domain.school.bells import LONGEST_BREAK, set_bells
from timetabling.domain.school.groups import (
    Pair,
    add_groups,
    change_overlaps,
    groups_of,
    overlaps_of,
    pair_of,
)
from timetabling.models import Cohort, Term
from timetabling.snapshot.bells import bell_words, lesson_spans

SUGGESTED = "8:00-8:45\n8:55-9:40\n10:00-10:45\n10:55-11:40\n12:25-13:10\n13:20-14:05\n14:15-15:00"


class BellsForm(forms.Form):
    periods = forms.CharField(
        label=gettext_lazy("Periods"),
        help_text=gettext_lazy("One on each line, like 8:00-8:45. Breaks can be of any length."),
        widget=forms.Textarea({"rows": 10}),
    )
    long_break = forms.IntegerField(
        label=gettext_lazy("Minutes from which a break is long"),
        help_text=gettext_lazy("No lesson of several periods runs over a long break."),
        min_value=1,
        max_value=LONGEST_BREAK,
    )


class GroupsForm(forms.Form):
    names = forms.CharField(label=gettext_lazy("Names, between commas"))

    def __init__(self, others: list[Cohort], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if others:
            self.fields["sharing"] = Ticks(others, _("Their pupils are also in"))

    def clean_names(self) -> list[str]:
        return list(filter(None, map(str.strip, re.split("[,;]", self.cleaned_data["names"]))))


class Pairs(forms.CharField):
    """One field holds them all, because a request may have only 1,000."""

    def clean(self, value: Any) -> list[Pair]:
        found = re.findall(r"([0-9]{1,18})-([0-9]{1,18})", value or "")
        return [(int(a), int(b)) for a, b in found]


class OverlapsForm(forms.Form):
    add, remove = Pairs(), Pairs()


def start(request: HttpRequest, pk: int) -> HttpResponse:
    """The first step that is still to take."""
    term = get_object_or_404(Term, pk=pk)
    step = "bells" if not term.bells else "lessons" if term.cohorts.exists() else "groups"
    return redirect(f"school-{step}", pk)


def bells(request: Request, pk: int) -> HttpResponse:
    term, notes = get_object_or_404(Term, pk=pk), []
    text, is_first = "\n".join(map(bell_words, term.bells)), not term.bells
    initial = {"periods": text or SUGGESTED, "long_break": term.long_break}
    form = BellsForm(posted(request), initial=initial)
    if saved(form, lambda values: notes.extend(set_bells(request.user, term, *values.values()))):
        messages.success(request, " ".join([_("The bell times have been saved."), *notes]))
        return redirect("school-groups" if is_first else "school-bells", pk)
    rests = [b[0] - a[1] for a, b in zip(term.bells, term.bells[1:], strict=False)]
    rows = list(zip(map(bell_words, term.bells), [*rests, None], strict=False))
    sizes = range(1, len(term.bells) + 1)
    longest = sum(any(lesson_spans(term.bells, term.long_break, size)) for size in sizes)
    return render_step(request, term, "bells", form=form, rows=rows, longest=longest)


def _other_options(rows: list[Cohort], pairs: set[Pair], ticked: list[Cohort]) -> list[Cohort]:
    """Those of the ticked base groups that were not ticked themselves."""
    bases = [group.pk for group in ticked if not group.optional]
    rest = (group for group in rows if group.optional and group not in ticked)
    return [group for group in rest if any(pair_of(group.pk, pk) in pairs for pk in bases)]


@term_planners_write
def groups(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    rows, pairs = groups_of(term), overlaps_of(term)

    def add(kind: str, values: dict[str, Any]) -> None:
        sharing = [group.pk for group in values.get("sharing", ())]
        add_groups(request.user, term, values["names"], kind == "optional", sharing)

    shown = {}
    for kind, others in (("base", []), ("optional", rows)):
        data = request.POST if request.POST.get("do") == kind else None
        form = shown[kind] = GroupsForm(others, data, prefix=kind)
        if saved(form, partial(add, kind)):
            words = _("Added: %s.") % ", ".join(form.cleaned_data["names"])
            if beside := _other_options(rows, pairs, form.cleaned_data.get("sharing", [])):
                note = _("Lessons can clash with those of %s until you tick their overlaps.")
                words += " " + note % ", ".join(map(str, beside))
            messages.success(request, words)
            return redirect("school-groups", pk)
    listed = [(one, [o for o in rows if pair_of(one.pk, o.pk) in pairs]) for one in rows]
    return render_step(request, term, "groups", rows=listed, **shown)


@term_planners_write
def overlaps(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), OverlapsForm(posted(request))
    if saved(form, lambda values: change_overlaps(request.user, term, **values)):
        messages.success(request, _("The overlaps have been saved."))
        return redirect("school-overlaps", pk)
    columns, pairs = groups_of(term), overlaps_of(term)
    # A pupil has one base group, so those need a row only if they were given an overlap.
    base = {group.pk for group in columns if not group.optional}
    mixed = {one for pair in pairs if base.issuperset(pair) for one in pair}

    def cell(row: Cohort, column: Cohort) -> tuple[Cohort, str, bool]:
        a, b = pair_of(row.pk, column.pk)
        return column, f"{a}-{b}" if a != b else "", (a, b) in pairs

    shown = (row for row in columns if row.optional or row.pk in mixed)
    rows = [(row, [cell(row, column) for column in columns]) for row in shown]
    return render_step(request, term, "overlaps", form=form, columns=columns, rows=rows)
