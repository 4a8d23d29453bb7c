"""Choosing a rule from its sentence, and filling it in."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from frontend.editing.layout import Layout
from frontend.views.common import Request, planners_write, posted, wants_part
from frontend.views.wishes.pictures import example_of
from frontend.views.wishes.rule_forms import RuleForm, members_named
from solver.rules import KINDS
from timetabling.domain.access import editable, may_edit, require_edit, require_plans
from timetabling.domain.editing.choices import choices_in
from timetabling.domain.editing.scope import rows_of
from timetabling.domain.history import kind_of
from timetabling.domain.text import has_words
from timetabling.domain.wishes import rule_list
from timetabling.domain.wishes.catalogue import EXAMPLES, GROUPS, ORDERED_KINDS
from timetabling.domain.wishes.owners import Overtaken
from timetabling.domain.wishes.rules import MEMBERS, Draft, draft_of, revision_of, save_rule
from timetabling.models import DistributionRule, Term
from timetabling.models.rules import NAMED_ROWS
from timetabling.snapshot.levels import Level

FOUND_OF_EACH = 6


def _catalogue(request: Request, term: Term) -> HttpResponse:
    groups = {name: [example_of(kind) for kind in kinds] for name, kinds in GROUPS.items()}
    context = {"term": term, "section": "term-rules", "groups": groups}
    return render(request, "wishes/catalogue.html", context)


def _found_members(request: Request, term: Term) -> HttpResponse:
    query, found = request.GET.get("q", "").strip(), []
    for kind, model in MEMBERS.items() if query else ():
        choices = choices_in(editable(request.user, rows_of(model, term)))
        matches = [choice for choice in choices if has_words(f"{choice.name} {choice.hint}", query)]
        if matches:
            found.append((kind, matches[:FOUND_OF_EACH], len(matches[FOUND_OF_EACH:])))
    return render(request, "wishes/found_members.html", {"found": found, "query": query})


def _save(request: Request, term: Term, form: RuleForm, pk: int | None) -> HttpResponse | None:
    try:
        saved = save_rule(request.user, term, form.draft(), pk, form.cleaned_data["revision"])
    except ValidationError as error:
        form.refuse(error)
    except PermissionDenied as error:
        form.add_error(None, str(error))
    except Overtaken:
        theirs = term.rules.get(pk=pk or 0)
        message = _("Someone else has changed this rule to “%s”. Save again to replace that.")
        form.add_error(None, message % theirs)
        form.data = request.POST.copy()
        form.data["revision"] = revision_of(theirs)
    else:
        messages.success(request, _("Saved: %s.") % saved)
        return redirect("term-rules", term.pk)
    return None


def _fill_in(request: Request, term: Term, start: Draft, rule: Any = None) -> HttpResponse:
    form = RuleForm(term, start, posted(request), revision_of(rule) if rule else "")
    if form.is_valid() and (answer := _save(request, term, form, rule and rule.pk)):
        return answer
    meant = KINDS[start.kind].opposite if start.level > 0 else None
    context = {
        "term": term,
        "section": "term-rules",
        "rule": rule,
        "form": form,
        "members": [(kind_of(type(member)), member) for member in form.named],
        "example": example_of(meant or start.kind),
        "sentence": rule_list.outline(start.kind),
        "ordered": start.kind in ORDERED_KINDS,
        "editable": rule is None or may_edit(request.user, rule),
    }
    return render(request, "wishes/rule.html", context)


@planners_write
def new(request: Request, pk: int) -> HttpResponse:
    term, kind = get_object_or_404(Term, pk=pk), request.GET.get("kind", "")
    require_plans(request.user)
    if wants_part(request):
        return _found_members(request, term)
    if kind not in KINDS:
        return _catalogue(request, term)
    members = members_named(term, request.GET.getlist("member"))
    parameters = EXAMPLES[kind].parameters
    start = Draft(kind=kind, level=Level.REQUIRED, members=members, parameters=parameters)
    return _fill_in(request, term, start)


@planners_write
def edit(request: Request, pk: int) -> HttpResponse:
    rule = get_object_or_404(DistributionRule.objects.prefetch_related(*NAMED_ROWS), pk=pk)
    start, kind = draft_of(rule), request.GET.get("kind", rule.kind)
    if wants_part(request):
        return _found_members(request, rule.term)
    if kind not in KINDS:
        require_edit(request.user, rule)
        return _catalogue(request, rule.term)
    if kind != rule.kind:
        parameters = EXAMPLES[kind].parameters
        start = replace(start, kind=kind, level=-abs(start.level), parameters=parameters)
    return _fill_in(request, rule.term, start, rule)


RULES = Layout(
    rule_list.RULES,
    path="rules",
    form_fields={
        "level": forms.TypedChoiceField(
            label=_("Strength"),
            choices=[(level.value, words) for level, words in rule_list.STRENGTHS.values()],
            coerce=int,
        )
    },
)
