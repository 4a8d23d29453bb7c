"""Choosing one or several of a term's rows, however many there are."""

from typing import Any

from django import forms
from django.db.models import Model
from django.http import Http404, HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.views.common import is_id
from timetabling.domain.editing.choices import CHOOSABLE, choices_in, find_choices
from timetabling.domain.editing.scope import rows_of
from timetabling.domain.history import kind_of, kind_words
from timetabling.models import Term

FEW = {False: 40, True: 12}  # up to which a plain menu, or checkboxes, are shown
MOST_OFFERED = 100
KINDS = {kind_of(model): model for model in CHOOSABLE}


class Picker(forms.Widget):
    """Only what is chosen is in the page. The script asks `choices` for the rest."""

    template_name = "editing/picker.html"
    nouns = ""  # for a page that has its own word for the rows

    def __init__(self, term: Term, rows: Any, *, multiple: bool, blank: Any) -> None:
        super().__init__()
        self.term, self.rows, self.multiple, self.blank = term, rows, multiple, blank

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        """A searched picker sends one value, because a request may hold only 1,000."""
        if not self.multiple:
            return data.get(name)
        return [pk for value in data.getlist(name) for pk in value.split(",") if pk]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        values = value if isinstance(value, list | tuple) else [value]
        texts = [str(each.pk if isinstance(each, Model) else each) for each in values]
        ids = {int(text) for text in texts if is_id(text)}
        options = choices_in(self.rows, FEW[self.multiple] + 1)
        searched = len(options) > FEW[self.multiple]
        if searched:
            options = choices_in(self.rows.filter(pk__in=ids))
        kind = kind_of(self.rows.model)
        return super().get_context(name, "", attrs) | {
            "picker": self,
            "options": options,
            "chosen": ids,
            "nouns": self.nouns or kind_words(kind, plural=True),
            "source": reverse("choices", args=[self.term.pk, kind]) if searched else "",
        }


def picker_field(
    term: Term,
    model: Any,
    *,
    multiple: bool = False,
    rows: Any = None,
    blank: Any = "",
    **options: Any,
) -> forms.Field:
    """A model choice field. `rows` narrows what is accepted, and what a short list offers."""
    rows = rows_of(model, term) if rows is None else rows
    gone = gettext_lazy("That is no longer there. Choose another.")
    kind = forms.ModelMultipleChoiceField if multiple else forms.ModelChoiceField
    widget = Picker(term, rows, multiple=multiple, blank=blank)
    return kind(rows, widget=widget, error_messages={"invalid_choice": gone}, **options)


def choices(request: HttpRequest, pk: int, kind: str) -> JsonResponse:
    if kind not in KINDS:
        raise Http404
    query = request.GET.get("q", "")
    found, count = find_choices(KINDS[kind], get_object_or_404(Term, pk=pk), query, MOST_OFFERED)
    note = "" if found else _("Nothing matches.")
    if count > MOST_OFFERED:
        note = _("%d more. Type to narrow them down.") % (count - MOST_OFFERED)
    offers_all = query.strip() and 1 < count <= MOST_OFFERED
    return JsonResponse(
        {
            "choices": [choice._asdict() for choice in found],
            "note": note,
            "all": _("Add all %d that match") % count if offers_all else "",
        }
    )
