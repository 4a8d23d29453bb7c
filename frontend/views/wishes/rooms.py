"""The page of room preferences."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from frontend.views.common import Request, planners_write, posted
from frontend.views.wishes.owners import owner_context
from timetabling.domain.editing.scope import term_of
from timetabling.domain.text import natural_order
from timetabling.domain.wishes import rooms
from timetabling.domain.wishes.blocks import LEVEL_MARKS
from timetabling.domain.wishes.owners import Wisher
from timetabling.models import Room


def _target_words(target: rooms.Target) -> str:
    if isinstance(target, Room):
        return _("%(room)s (%(seats)d seats)") % {"room": target, "seats": target.capacity}
    return str(target)


class RoomWishesForm(forms.Form):
    """Only what was changed on the page is saved, so others' changes meanwhile stay."""

    def __init__(self, owner: Wisher, data: Any) -> None:
        super().__init__(data)
        levels = [(mark, capfirst(label)) for mark, label in LEVEL_MARKS.items()]
        self.targets: dict[str, rooms.Target] = {}
        choices: list[Any] = [("", _("Choose\N{HORIZONTAL ELLIPSIS}"))]
        for kind, model in rooms.TARGETS.items():
            rows = sorted(
                model.objects.filter(term=term_of(owner)), key=lambda r: natural_order(str(r))
            )
            named: dict[str, Any] = {f"{kind}-{row.pk}": row for row in rows}
            self.targets |= named
            choices.append(
                (rooms.TARGET_NAMES[kind], [(k, _target_words(r)) for k, r in named.items()])
            )
        marks = {f"{wish.kind}-{wish.target.pk}": wish.mark for wish in rooms.room_wishes(owner)}
        self.listed = [key for key in data if key in self.targets] if data else list(marks)
        for key in self.listed:
            kind_name = rooms.TARGET_NAMES[key.partition("-")[0]]
            self.fields[key] = forms.ChoiceField(
                label=f"{kind_name} {_target_words(self.targets[key])}",
                choices=[*levels, ("", _("Remove this preference"))],
                initial=marks.get(key),
                required=False,
                show_hidden_initial=True,
            )
        self.fields["target"] = forms.ChoiceField(
            label=_("Feature, room group, building or room"), choices=choices, required=False
        )
        self.fields["level"] = forms.ChoiceField(
            label=_("Preference"), choices=levels, initial="preferred"
        )

    def rows(self) -> list[forms.BoundField]:
        return [self[key] for key in self.listed]

    def marks(self) -> dict[rooms.Target, str | None]:
        data = self.cleaned_data
        changed = {key: data[key] or None for key in self.listed if key in self.changed_data}
        added = {data["target"]: data["level"]} if data["target"] else {}
        return {self.targets[key]: mark for key, mark in (changed | added).items()}


@planners_write
def room_wishes(request: Request, pk: int, model: Any) -> HttpResponse:
    owner = get_object_or_404(model, pk=pk)
    form = RoomWishesForm(owner, posted(request))
    if form.is_valid():
        rooms.change_room_wishes(request.user, owner, form.marks())
        messages.success(request, _("The room preferences are saved."))
        return redirect(request.path)
    context = {
        "form": form,
        "inherited": rooms.inherited_room_wishes(owner),
        "editable": rooms.may_wish_for_rooms(request.user, owner),
    }
    return render(request, "wishes/rooms.html", owner_context(owner) | context)
