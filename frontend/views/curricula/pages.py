"""The list of curricula, and each one's pages. The editor itself talks to the API."""

from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from frontend.forms.curricula import TABLES, GenerateForm, ImportanceForm, RowsForm
from frontend.heatmap import heat_rows
from frontend.views.common import Request, admins_only, page_of, planners_write, wants_part
from frontend.views.curricula.generations import generation_state
from solver import InputError
from timetabling.domain.access import editable, may_edit, require_edit, require_plans
from timetabling.domain.curricula.catalogue import catalogue
from timetabling.domain.curricula.edits import delete_curriculum, duplicate_curriculum
from timetabling.domain.curricula.enrollments import stale_enrollments
from timetabling.domain.curricula.members import students_in
from timetabling.domain.curricula.overlaps import overlaps_of
from timetabling.domain.curricula.storing import find_curricula
from timetabling.exchange.curricula import load_rows
from timetabling.models import Curriculum, Subject, Term


def _curriculum(pk: int) -> Curriculum:
    return get_object_or_404(Curriculum.objects.select_related("term"), pk=pk)


def index(request: HttpRequest, pk: int) -> HttpResponse:
    term, query = get_object_or_404(Term, pk=pk), request.GET.get("q", "")
    context = {"term": term, "query": query, "page": page_of(request, find_curricula(term, query))}
    if wants_part(request):
        return render(request, "curricula/found.html", context)
    context |= {"form": GenerateForm(), "importance": ImportanceForm(instance=term)}
    return render(request, "curricula/index.html", context | generation_state(term))


@admins_only
@require_POST
def weigh(request: HttpRequest, pk: int) -> HttpResponse:
    form = ImportanceForm(request.POST, instance=get_object_or_404(Term, pk=pk))
    if form.is_valid():
        form.instance.save(update_fields=form.Meta.fields)
        messages.success(request, _("The weight is saved. It applies from the next solve."))
    else:
        messages.error(request, _("Give a weight from 0 to 0.99."))
    return redirect("curricula", pk)


def _rights(request: HttpRequest, term: Term, *, can_edit: bool) -> dict[str, Any]:
    return {"editable": can_edit, "departments": editable(request.user, term.departments.all())}


def _render(request: HttpRequest, tab: str, curriculum: Curriculum, **more: Any) -> HttpResponse:
    """Render one of the tabs of a curriculum."""
    years = curriculum.classifications.values("pk")
    weeks = Subject.objects.filter(
        kind=Subject.Kind.CLASSIFICATION, ref__in=years, sheet__report__isnull=False
    )
    week = weeks.order_by("-sheet__report__version", "id").values("sheet__report__version", "ref")
    context = {"curriculum": curriculum, "term": curriculum.term, "week": week.first()}
    context |= _rights(request, curriculum.term, can_edit=may_edit(request.user, curriculum))
    return render(request, f"curricula/{tab}.html", context | more)


def new(request: HttpRequest, pk: int) -> HttpResponse:
    require_plans(request.user)
    term = get_object_or_404(Term, pk=pk)
    context = {"term": term, **_rights(request, term, can_edit=True)}
    return render(request, "curricula/edit.html", context)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _render(request, "edit", _curriculum(pk))


def _chosen_year(request: HttpRequest, curriculum: Curriculum) -> dict[str, Any]:
    years = {str(year.pk): year for year in curriculum.classifications.all()}
    year = years.get(request.GET.get("of", "")) or next(iter(years.values()), None)
    return {"years": years.values(), "year": year}


def overlaps(request: HttpRequest, pk: int) -> HttpResponse:
    curriculum = _curriculum(pk)
    context, term = _chosen_year(request, curriculum), curriculum.term
    if year := context["year"]:
        found = overlaps_of(year)
        context |= {
            "overlaps": found,
            "rows": heat_rows(found),
            "titles": {code: course.name for code, course in catalogue(term).items()},
            "students": year.students.filter(retired=False).count(),
            "has_doubles": term.combinations.filter(Q(first=year) | Q(second=year)).exists(),
        }
    return _render(request, "overlaps", curriculum, stale=stale_enrollments(term), **context)


def students(request: HttpRequest, pk: int) -> HttpResponse:
    curriculum = _curriculum(pk)
    context = _chosen_year(request, curriculum)
    chosen = curriculum.classifications.filter(pk=context["year"].pk if context["year"] else 0)
    page = page_of(request, students_in(chosen))
    return _render(request, "students", curriculum, page=page, **context)


@planners_write
@require_POST
def duplicate(request: Request, pk: int) -> HttpResponse:
    copy = duplicate_curriculum(request.user, _curriculum(pk))
    messages.success(request, _("This is the copy. Give it its own code and name."))
    return redirect("curriculum", copy.pk)


@planners_write
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    curriculum = _curriculum(pk)
    require_edit(request.user, curriculum)
    if request.method == "POST":
        delete_curriculum(request.user, curriculum)
        messages.success(request, _("%s has been deleted.") % curriculum)
        return redirect("curricula", curriculum.term_id)
    either = Q(first__curriculum=curriculum) | Q(second__curriculum=curriculum)
    doubles = curriculum.term.combinations.filter(either).count()
    return _render(request, "delete", curriculum, doubles=doubles)


@admins_only
def load(request: Request, pk: int) -> HttpResponse:
    term, kind = get_object_or_404(Term, pk=pk), request.GET.get("only", "")
    kind = kind if kind in TABLES else next(iter(TABLES))
    form = RowsForm(request.POST, request.FILES) if request.method == "POST" else RowsForm()
    preview, loaded = "apply" not in request.POST, None
    if form.is_valid():
        file = form.cleaned_data["file"]
        data, name = (file.read(), file.name) if file else (form.cleaned_data["text"].encode(), "")
        try:
            loaded = load_rows(term, kind, data, name, by=request.user.username, preview=preview)
        except InputError as error:
            form.add_error(None, [str(error), _("Nothing was loaded.")])
    context = dict(zip(("title", "effect", "counted", "example"), TABLES[kind], strict=True))
    filters = {name: table[0] for name, table in TABLES.items()}
    more = {"term": term, "form": form, "only": kind, "loaded": loaded, "preview": preview}
    template = "curricula/loaded.html" if wants_part(request) else "curricula/load.html"
    return render(request, template, {**context, **more, "filters": filters})
