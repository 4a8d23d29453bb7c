from typing import TYPE_CHECKING, Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from solver import InputError
from timetabling.exchange.imported import File
from timetabling.exchange.jobs import start_import
from timetabling.exchange.recognising import Kind, kind_of
from timetabling.exchange.uploads import FORMULATIONS, read_uploads
from timetabling.models import ImportJob, Term
from timetabling.models.base import NAME_LENGTH

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFiles(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


def _files(label: "StrOrPromise", help_text: "StrOrPromise") -> SeveralFiles:
    return SeveralFiles(
        label=label,
        allow_empty_file=True,  # the importer explains an empty file better
        help_text=help_text,
        error_messages={"required": _("Choose a file.")},
    )


class ImportForm(forms.Form):
    """Its other fields are options of the import."""

    def skips_preview(self, files: list[File]) -> bool:
        return False

    def start(self, term: Term | None, by: User) -> ImportJob | None:
        """None if the form, or an import that ran at once, has an error to show."""
        if not self.is_valid():
            return None
        options = dict(self.cleaned_data)
        try:
            files = read_uploads(options.pop("files"))
            job = start_import(files, term, by, apply=self.skips_preview(files), **options)
        except InputError as refusal:
            error = str(refusal)
        else:
            if not (error := job.error):
                return job
            job.delete()
        self.add_error(None, [error, _("Nothing was imported.")])
        return None


class UploadForm(ImportForm):
    files = _files(  # type: ignore[assignment]  # fields are not attributes
        _("File"), _("You can select several, or a zip file of them.")
    )
    name = forms.CharField(
        label=_("Name of the term"),
        max_length=NAME_LENGTH,
        required=False,
        help_text=_("For example, Spring 2027. Left empty, it comes from the file."),
    )
    formulation = forms.ChoiceField(
        label=_("Formulation"),
        choices=[(name, name) for name in FORMULATIONS],
        initial="UD2",
        required=False,
        help_text=_("How .ctt and .ectt files are scored. UD2 is the 2007 competition's."),
    )

    def clean_formulation(self) -> str:
        return self.cleaned_data["formulation"] or self.fields["formulation"].initial

    def skips_preview(self, files: list[File]) -> bool:
        return kind_of(files) != Kind.SPREADSHEETS


class SpreadsheetsForm(ImportForm):
    files = _files(  # type: ignore[assignment]
        _("Workbook or CSV files"), _("Sheets that you leave out stay as they are.")
    )
    remove_missing = forms.BooleanField(
        label=_("Remove the rows that these sheets do not list"), initial=True, required=False
    )


class UniTimeForm(ImportForm):
    files = _files(  # type: ignore[assignment]
        _("Files"), _("Select one or several, in any order, or a zip file of them.")
    )

    def skips_preview(self, files: list[File]) -> bool:
        return "preview" not in self.data and kind_of(files) == Kind.UNITIME


class ImportOptionsForm(forms.ModelForm):
    class Meta:
        model = ImportJob
        fields = ["name", "date_order", "remove_missing"]
