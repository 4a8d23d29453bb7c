"""The list of a school's lessons, beside the form for one subject."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.editing.picker import picker_field
from frontend.views.common import Request, asked_id, posted, term_planners_write
from frontend.views.school.common import render_step, saved
from timetabling.domain.school.groups import groups_of
from timetabling.domain.school.lessons import Register, remove_lessons, save_lessons
from timetabling.domain.text import natural_order
from timetabling.models import Cohort, Instructor, Term
from timetabling.snapshot.lessons import MOST_IN_A_WEEK, SUBJECT_LENGTH, Lessons, lengths_of

AS_BEFORE = "same"  # several places, which a spreadsheet or the API can give


class LessonsForm(forms.Form):
    subject = forms.CharField(
        label=gettext_lazy("Subject"),
        max_length=SUBJECT_LENGTH,
        widget=forms.TextInput({"list": "subjects"}),
    )
    periods = forms.IntegerField(
        label=gettext_lazy("Periods a week"), min_value=1, max_value=MOST_IN_A_WEEK
    )
    split = forms.CharField(
        label=gettext_lazy("As"),
        help_text=gettext_lazy("Such as 2+1+1. Empty: single periods."),
        required=False,
    )
    in_order = forms.BooleanField(label=gettext_lazy("In this order in the week"), required=False)

    def __init__(self, term: Term, old: Lessons | None, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.old = old
        self.fields["groups"] = picker_field(term, Cohort, multiple=True, label=_("Group"))
        self.fields["teachers"] = picker_field(
            term, Instructor, multiple=True, label=_("Teacher"), required=False
        )
        self.fields["groups"].widget.nouns = _("groups")
        self.fields["teachers"].widget.nouns = _("teachers")
        places: list[Any] = [("", _("No room is booked"))]
        for title, prefix, rows in (
            (_("Any room of"), "group", term.room_groups.all()),
            (_("Always in"), "room", term.rooms.all()),
        ):
            ordered = sorted(rows, key=lambda row: natural_order(str(row)))
            places += [(title, [(f"{prefix}-{row.pk}", str(row)) for row in ordered])] * bool(rows)
        if old:
            own = [f"room-{pk}" for pk in old.rooms]
            own += [f"group-{old.room_group}"] * (old.room_group is not None)
            places += [(AS_BEFORE, _("The same rooms as now"))] * (len(own) > 1)
            self.initial = old._asdict() | {
                "periods": sum(old.lengths),
                "split": old.split if max(old.lengths) > 1 else "",
                "place": AS_BEFORE if len(own) > 1 else "".join(own),
            }
        self.fields["place"] = forms.ChoiceField(choices=places, label=_("Room"), required=False)

    def lessons(self) -> Lessons:
        values, old = self.cleaned_data, self.old
        groups, teachers = (tuple(sorted(r.pk for r in values[k])) for k in ("groups", "teachers"))
        kind, _dash, pk = values["place"].partition("-")
        rooms: tuple[int, ...] = (int(pk),) if kind == "room" else ()
        room_group = int(pk) if kind == "group" else None
        if old and kind == AS_BEFORE:
            rooms, room_group = old.rooms, old.room_group
        lengths, place = lengths_of(values["periods"], values["split"]), (rooms, room_group)
        course = old.id if old else None
        return Lessons(
            course, groups, values["subject"], lengths, teachers, *place, values["in_order"]
        )


@term_planners_write
def lessons(request: Request, pk: int) -> HttpResponse:
    """`?group=` or `?teacher=` narrows the list, and `?edit=` or `?remove=` picks a row."""
    term = get_object_or_404(Term, pk=pk)
    register = Register(term)
    group, teacher = asked_id(request, "group"), asked_id(request, "teacher")
    course = asked_id(request, "edit") or asked_id(request, "remove")
    if not (old := register.find(course)) and course:
        raise Http404
    here = reverse("school-lessons", args=[pk])
    if old and "remove" in request.GET and request.method == "POST":
        remove_lessons(request.user, term, course or 0)
        messages.success(request, _("%s has been removed.") % old.subject)
        return redirect(f"{here}?group={old.groups[0]}")
    initial = {"groups": [group], "teachers": [teacher]}
    form = LessonsForm(term, old, posted(request), initial=initial)
    if saved(form, lambda _values: save_lessons(request.user, term, form.lessons())):
        new = form.lessons()
        messages.success(request, _("%s has been saved.") % new.subject)
        return redirect(f"{here}?teacher={teacher}" if teacher else f"{here}?group={new.groups[0]}")
    if group or teacher:
        form.fields["subject"].widget.attrs["autofocus"] = True
    rows = [
        register.named(one)
        for one in register.lessons
        if group in (None, *one.groups) and teacher in (None, *one.teachers)
    ]
    rows.sort(key=lambda row: (natural_order(row.groups), natural_order(row.lessons.subject)))
    context = {
        "form": form,
        "rows": rows,
        "periods": sum(row.periods for row in rows),
        "old": old and register.named(old),
        "groups": groups_of(term),
        "teachers": sorted(term.instructors.all(), key=lambda row: natural_order(str(row))),
        "subjects": sorted({one.subject for one in register.lessons}),
    }
    return render_step(request, term, "lessons", group=group, teacher=teacher, **context)
