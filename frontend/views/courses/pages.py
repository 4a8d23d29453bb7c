"""The page of a course, with its tree, and those of a subpart and a class."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.views.common import Request, planners_write, wants_part
from frontend.views.courses import editors
from solver import InputError
from timetabling.domain.access import may_edit, require_edit
from timetabling.domain.checks.findings import check_term
from timetabling.domain.checks.profiles import profile_of
from timetabling.domain.courses.classes import course_of
from timetabling.domain.courses.entities import COURSE
from timetabling.domain.courses.meetings import meetings_of
from timetabling.domain.courses.options import pin_words
from timetabling.domain.courses.tree import Tree, key_of, trees_of
from timetabling.models import Class, Curriculum, Offering, Subpart


@planners_write
def course(request: Request, pk: int) -> HttpResponse:
    """`?do=split&row=class-7` opens that editor below that row."""
    offering = get_object_or_404(Offering.objects.select_related("term", "department"), pk=pk)
    trees, listings = trees_of(offering), list(offering.cross_listings.all())
    key, editor = request.GET.get("row", ""), None
    if key:
        row: Any = _rows_by_key([offering, *listings], trees).get(key)
        if not (opener := editors.EDITORS.get((request.GET.get("do", ""), type(row)))):
            messages.warning(request, _("That is no longer part of this course."))
            return redirect("course", pk)
        require_edit(request.user, row)
        editor = opener(request, row)
        if editor.done(request):
            return redirect("course", pk)
    codes = [row.code for row in (offering, *listings)]
    curricula = Curriculum.objects.filter(term=offering.term, courses__code__in=codes)
    context = {
        "term": offering.term,
        "section": "courses",
        "course": offering,
        "listings": listings,
        "trees": trees,
        "students": offering.demands.filter(student__retired=False).count(),
        "curricula": curricula.distinct(),
        "cohorts": offering.term.cohorts.filter(**{f"classes__{COURSE}": offering}).distinct(),
        "editor": editor,
        "opened": key,
        "about_course": key in map(key_of, (offering, *listings)),
    }
    return render(request, "courses/course.html", context)


def _rows_by_key(named: list[Any], trees: list[Tree]) -> dict[str, Any]:
    branches = (branch.row for tree in trees for branch in (*tree.subparts, *tree.classes))
    return {key_of(row): row for row in (*named, *(t.configuration for t in trees), *branches)}


@planners_write
def subpart(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Subpart.objects.select_related("configuration__offering__term"), pk=pk)
    offering = row.configuration.offering
    context = {"term": offering.term, "section": "courses", "course": offering}
    groups = list(row.classes.all())
    meetings = [one.subpart for first in groups[:1] for one in meetings_of(first) if one != first]
    context |= {"groups": groups, "meetings": meetings}
    return _row_page(request, row, "courses/subpart.html", context)


@planners_write
def of_class(request: Request, pk: int) -> HttpResponse:
    """Its options and its findings need the whole term, so the page asks for them once loaded."""
    rows = Class.objects.select_related("term", "subpart__configuration__offering")
    klass = get_object_or_404(rows, pk=pk)
    if wants_part(request):
        return _part_of_class(request, klass)
    context = {
        "term": klass.term,
        "section": "term-classes",
        "course": course_of(klass),
        "meetings": [one for one in meetings_of(klass) if one != klass],
        "pinned": pin_words(klass),
        "listed_times": klass.listed_times.count(),
        "listed_rooms": klass.listed_rooms.count(),
        "version": klass.term.timetables.filter(report__entries__ref=pk).first(),
    }
    return _row_page(request, klass, "courses/class.html", context)


def _part_of_class(request: Request, klass: Class) -> HttpResponse:
    if "options" not in request.GET:
        context = {"term": klass.term, "faults": check_term(klass.term, klass.pk)}
        return render(request, "checks/class_faults.html", context)
    try:
        return render(request, "courses/class_options.html", {"item": profile_of(klass)})
    except InputError as error:  # the term's data makes no problem at all
        return render(request, "courses/class_options.html", {"error": error})


def _row_page(request: Request, row: Any, template: str, context: dict[str, Any]) -> HttpResponse:
    editor = editors.edit(request, row)
    if editor.done(request):
        return redirect(request.path)
    own = {"row": row, "key": key_of(row), "editable": may_edit(request.user, row)}
    return render(request, template, context | own | {"form": editor.form})
