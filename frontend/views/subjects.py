"""The data of three-phase planning, beyond the pages that every entity has."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.editing.forms import reporting
from frontend.forms.imports import SpreadsheetsForm
from frontend.forms.subjects import COURSE_LAYOUT, MoreSectionsForm, NewSubjectCourseForm
from frontend.views.common import Request, planners_write, posted, refusal_shown
from solver.phased.folder.reading import COLUMNS
from timetabling.domain.access import may_add, require_edit, require_plans
from timetabling.domain.subjects.overview import overview_of
from timetabling.domain.subjects.sections import add_sections, add_subject_course
from timetabling.exchange.phased import export_folder
from timetabling.exchange.spreadsheets.sheets.subjects import TOPIC
from timetabling.models import Class, Offering, SubjectCourse, Term

KEPT = ("subject", "study_term", "ects", "seats")  # from one new course to the next
FILES = {
    "courses": gettext_lazy("Course. The subject “all” stands for every subject."),
    "sections": gettext_lazy("Section of a course."),
    "periods": gettext_lazy("Period of the week, unless the usual grid will do."),
    "forecast": gettext_lazy("Student known or expected when you plan."),
    "exams": gettext_lazy("Course passed by then, with the term of study in which it was."),
    "students": gettext_lazy("Real student, months later."),
    "new_exams": gettext_lazy("Course passed since planning."),
}


def overview(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    context = {"term": term, "section": "phased", "data": overview_of(term)}
    context |= {"form": SpreadsheetsForm(), "topic": slugify(TOPIC)}
    context["files"] = [(name, about, *COLUMNS[name]) for name, about in FILES.items()]
    context["may_add"] = may_add(request.user, SubjectCourse)
    return render(request, "subjects/overview.html", context)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    with refusal_shown(request):
        return export_folder(get_object_or_404(Term, pk=pk)).as_response()
    return redirect("subject-data", pk)


@planners_write
def new_course(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    require_plans(request.user)
    initial = {name: request.GET[name] for name in KEPT if name in request.GET}
    form = NewSubjectCourseForm(term, posted(request), initial=initial)
    if form.is_valid():
        with reporting(form):
            course = Offering(
                term=term, code=form.cleaned_data["code"], name=form.cleaned_data["name"]
            )
            row = add_subject_course(request.user, course, form.listing, form.teaching)
            messages.success(request, _("Added %s.") % row)
            if "another" not in request.POST:
                return redirect("subject-course", row.pk)
            return redirect(f"{request.path}?{urlencode({n: form[n].data or '' for n in KEPT})}")
    lecturers = sorted(name or code for name, code in term.instructors.values_list("name", "code"))
    return COURSE_LAYOUT.render(
        request, "subjects/new_course.html", term, form=form, lecturers=lecturers
    )


def sections_of(row: SubjectCourse) -> dict[str, Any]:
    own = Class.objects.filter(subpart__configuration__offering=row.offering_id)
    sections = list(own.prefetch_related("instructors"))
    seats = max((section.limit for section in sections), default=None)
    return {"sections": sections, "more": MoreSectionsForm(initial={"seats": seats})}


@planners_write
def more_sections(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(SubjectCourse, pk=pk)
    if request.method == "POST":
        require_edit(request.user, row)
        form = MoreSectionsForm(request.POST)
        if form.is_valid():
            with reporting(form):
                made = add_sections(request.user, row.offering, **form.cleaned_data)
                messages.success(request, _("Added %s.") % ", ".join(map(str, made)))
        for errors in form.errors.values():
            messages.error(request, " ".join(map(str, errors)))
    return redirect("subject-course", pk)
