from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.forms import SeveralFiles
from timetabling.models import ImportJob


class SpreadsheetsForm(forms.Form):
    files = SeveralFiles(  # type: ignore[assignment]  # fields are not attributes
        label=_("Workbook or CSV files"),
        allow_empty_file=True,  # the importer explains an empty file better
        help_text=_("Sheets that you leave out stay as they are."),
        error_messages={"required": _("Choose a file.")},
    )
    remove_missing = forms.BooleanField(
        label=_("Remove the rows that these sheets do not list"), initial=True, required=False
    )


class ImportOptionsForm(forms.ModelForm):
    class Meta:
        model = ImportJob
        fields = ["name", "date_order", "remove_missing"]
