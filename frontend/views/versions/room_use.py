"""The heat map of room use."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from frontend.views.common import get_report, render_version, wants_part
from frontend.views.versions.scoring import scored_first
from timetabling.domain.versions.room_use import SIZES, Row, room_use, size_words
from timetabling.models import Report

SHADES = 5


def _numbers(label: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(label=label, coerce=int, empty_value=None, required=False)


class RoomUseForm(forms.Form):
    show = forms.ChoiceField(
        label=_("Show"),
        choices=[("in_use", _("Time in use")), ("seats_filled", _("Seats filled"))],
        required=False,
    )
    by = forms.ChoiceField(
        label=_("By"),
        choices=[("room", _("Room")), ("building", _("Building")), ("size", _("Size"))],
        required=False,
    )
    week = _numbers(_("Week"))
    building = _numbers(_("Building"))
    size = _numbers(_("Size"))

    def __init__(self, report: Report, data: Any) -> None:
        super().__init__(data)
        weeks = [(n, _("Week %d") % n) for n in range(1, report.weeks + 1)]
        buildings = [(one.pk, str(one)) for one in report.version.term.buildings.all()]
        fields: Any = self.fields
        fields["week"].choices = [("", _("Whole term")), *weeks]
        fields["building"].choices = [("", _("Any")), *sorted(buildings, key=lambda b: b[1])]
        fields["size"].choices = [("", _("Any")), *((n, size_words(n)) for n in SIZES)]


@scored_first
def heat_map(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    form = RoomUseForm(report, request.GET)
    form.is_valid()  # a filter that is not understood is left out
    chosen = {name: value for name, value in form.cleaned_data.items() if value not in ("", None)}
    show = chosen.pop("show", "in_use")
    use = room_use(report, **chosen)
    return render_version(
        request,
        "versions/heat_map.html" if wants_part(request) else "versions/room_use.html",
        report,
        form=form,
        show=show,
        by=chosen.get("by", "room"),
        week=chosen.get("week"),
        use=use,
        lines=[(row, _cells(row, show, len(use.hours))) for row in (use.whole, *use.rows)],
    )


def _cells(row: Row, show: str, hours: int) -> str:
    """Thousands of them, which a template would take a second to write."""

    def cell(at: int, percentage: float | None) -> tuple[str, str]:
        edge = "" if at % hours else " dawn"
        if not percentage:
            return f"idle{edge}", ""
        shown = max(1, round(percentage))
        return f"heat-{min(SHADES, 1 + shown * SHADES // 100)}{edge}", str(shown)

    cells = (cell(at, getattr(use, show)) for at, use in enumerate(row.cells))
    return format_html_join("", '<td class="{}">{}</td>', cells)
