"""One page for a school's rules, with how far the latest version breaks each."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from frontend.forms.fields import Weekdays
from frontend.views.common import Request, is_id, term_planners_write
from frontend.views.school.common import Ticks, render_step, saved
from solver import InputError
from solver.model.time import DAY_NAMES, bits
from timetabling.domain.access import may_edit
from timetabling.domain.school import asking
from timetabling.domain.school.catalogue import SCHOOL_RULES, STRENGTHS, UNWANTED
from timetabling.domain.school.groups import groups_of
from timetabling.domain.school.rules import counts_of, lines_of
from timetabling.domain.text import natural_order
from timetabling.models import Term


class AskForm(forms.Form):
    def __init__(self, term: Term, name: str, owners: dict[str, list[Any]], data: Any) -> None:
        super().__init__(data, prefix=name)
        rule, fields, count = SCHOOL_RULES[name], self.fields, len(term.bells) or None
        labels = {"groups": _("Groups"), "teachers": _("Teachers")}
        for who in rule.owners:
            offered = [o for o in owners[who] if name == UNWANTED or not getattr(o, "optional", 0)]
            fields[who] = Ticks(offered, labels[who])
        if name == UNWANTED:
            days = fields["days"] = Weekdays()
            days.label = _("Days")
            days.choices = [(day, _(DAY_NAMES[day])) for day in bits(term.teaching_days)]
            fields["periods"] = forms.TypedMultipleChoiceField(
                choices=[(n, n) for n in range(1, len(term.bells) + 1)],
                coerce=int,
                label=_("Periods"),
                widget=forms.CheckboxSelectMultiple,
            )
        self.ticks = [self[name] for name in fields]
        most = 7 if rule.kind == "MaxDays" else count
        for at, label in enumerate(rule.amounts):
            fields[f"amount{at}"] = forms.IntegerField(label=label, min_value=0, max_value=most)
        fields["level"] = forms.TypedChoiceField(
            choices=STRENGTHS.items(), coerce=int, label=_("How strongly")
        )
        self.rest = list(self)[len(self.ticks) :]

    def asked(self) -> asking.Asked:
        values = dict(self.cleaned_data)
        amounts = [values.pop(name) for name in self.fields if name.startswith("amount")]
        return asking.Asked(amounts=amounts, **values)


class ForAllForm(forms.Form):
    def __init__(self, term: Term, name: str, data: Any) -> None:
        initial = {"level": getattr(term, SCHOOL_RULES[name].setting)}
        super().__init__(data, prefix=f"all-{name}", initial=initial)
        choices = asking.level_choices(name).items()
        self.fields["level"] = forms.TypedChoiceField(choices=choices, coerce=int)


def _post(request: Request, term: Term, name: str, step: dict[str, Any]) -> bool:
    """Whether the request was for this rule, and has been carried out."""
    user, do = request.user, request.POST.get("do")
    if do == f"lift-{name}":
        ids = [int(t) for t in request.POST.get("ids", "").split() if is_id(t)]
        asking.lift(user, term, name, ids)
        return True
    if do == f"all-{name}" and step["for_all"]:
        return saved(step["for_all"], lambda v: asking.set_for_all(user, term, name, v["level"]))
    if do == name and (form := step["form"]):
        return saved(form, lambda _values: asking.ask(user, term, name, form.asked()))
    return False


@term_planners_write
def rules(request: Request, pk: int) -> HttpResponse:
    term, steps = get_object_or_404(Term, pk=pk), []
    teachers = sorted(term.instructors.all(), key=lambda row: natural_order(str(row)))
    owners: dict[str, list[Any]] = {"groups": groups_of(term), "teachers": teachers}
    sent = {request.POST.get("do"): request.POST}.get
    for name, rule in SCHOOL_RULES.items():
        step: dict[str, Any] = {
            "name": name,
            "rule": rule,
            "form": AskForm(term, name, owners, sent(name)) if rule.owners else None,
            "for_all": ForAllForm(term, name, sent(f"all-{name}")) if rule.setting else None,
        }
        if step["for_all"] and not may_edit(request.user, term):
            step["for_all"].fields["level"].widget.attrs["disabled"] = True
        if _post(request, term, name, step):
            messages.success(request, _("Saved: %s.") % rule.title)
            return redirect(f"{reverse('school-rules', args=[pk])}#{name}")
        steps.append(step)
    latest = term.timetables.first()
    try:
        counts = counts_of(latest) if latest else {}
    except InputError:  # the checks say what is wrong with the data
        latest, counts = None, {}
    for step in steps:
        lines = [(line, STRENGTHS.get(line.level)) for line in lines_of(term, step["name"])]
        step |= {"lines": lines, "count": counts.get(step["name"])}
    return render_step(request, term, "rules", steps=steps, latest=latest)
