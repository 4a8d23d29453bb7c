"""The allowed double majors."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.forms.curricula import CombinationForm, HeadCountField
from frontend.views.common import page_of, planners_write
from solver import InputError
from timetabling.domain.access import may_edit
from timetabling.domain.curricula.combinations import combinations_of, find_combinations
from timetabling.domain.curricula.edits import remove_combination, set_combination
from timetabling.models import Term


@planners_write
def index(request: HttpRequest, pk: int) -> HttpResponse:
    term, query = get_object_or_404(Term, pk=pk), request.GET.get("q", "")
    form = CombinationForm(request.user, term, request.POST if "add" in request.POST else None)
    if request.method == "POST":
        if not form.is_bound:
            _change(request, term)
        if not form.is_bound or _add(request, form):
            return redirect(request.get_full_path())
    found = find_combinations(term, query)
    context = {"term": term, "query": query, "form": form, "page": page_of(request, found)}
    context |= {"students": sum(row.students for row in found), "section": "curricula"}
    context["editing"] = any(may_edit(request.user, row) for row in found)
    return render(request, "curricula/combinations.html", context)


def _add(request: HttpRequest, form: CombinationForm) -> bool:
    if not form.is_valid():
        return False
    try:
        row = set_combination(request.user, **form.cleaned_data)
    except (InputError, PermissionDenied) as error:
        form.add_error(None, str(error))
        return False
    messages.success(request, _("%s is saved.") % row)
    return True


@transaction.atomic
def _change(request: HttpRequest, term: Term) -> None:
    """Apply only what this planner changed, and only where nobody else has meanwhile."""
    saved = 0
    for row in combinations_of(term):
        was, typed = (request.POST.get(f"{name}-{row.pk}") for name in ("was", "students"))
        remove = f"remove-{row.pk}" in request.POST
        if typed == was and not remove:
            continue
        try:
            if str(row.students) not in (was, typed):
                message = _("Someone has changed it to %(now)d, so your %(typed)s was not saved.")
                raise ValidationError(message % {"now": row.students, "typed": typed})
            if remove:
                remove_combination(request.user, row)
            else:
                set_combination(request.user, row.first, row.second, HeadCountField().clean(typed))
            saved += 1
        except ValidationError as error:
            messages.error(request, f"{row}: {error.messages[0]}")
    if saved:
        messages.success(request, _("Changes saved: %d.") % saved)
