from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from timetabling.domain.access import Visitor, editable
from timetabling.models import Classification, EnrollJob, Term
from timetabling.models.curricula import MOST_STUDENTS

# For each kind of table: its name, what loading does, what is counted, and an example.
TABLES = {
    "curricula": (
        _("Curricula"),
        _(
            "One row for each course of a classification. A demand is a percentage or a head "
            "count, and | separates groups. A classification that exists is replaced."
        ),
        _("Curricula"),
        "curriculum,classification,students,course,demand,together,one_of\n"
        "Bachelor,01,20,A,100%,,\nBachelor,01,20,I1,40%,,I1 or I2\nBachelor,01,20,I2,12,,I1 or I2",
    ),
    "combinations": (
        _("Double majors"),
        _(
            "One row for each allowed pair of majors in a year. Add a second_classification "
            "column where the two years differ. A pair that exists gets the new head count."
        ),
        _("Double majors"),
        "curriculum,classification,second_curriculum,students\nMaths,01,Physics,12\n"
        "Maths,01,Music,2",
    ),
    "history": (
        _("Last year"),
        _(
            "One row for each course that a student took a year ago, under the classification "
            "that they were in then. It replaces that classification's last year and its "
            "last-like enrollment."
        ),
        _("Classifications with a last year"),
        "student,curriculum,classification,course\n40211,Bachelor,01,A\n40211,Bachelor,01,I1\n"
        "40212,Bachelor,01,A",
    ),
    "students": (
        _("Real students"),
        _(
            "Which classification each student is in: two for a double major, and none to take "
            "them out. The course column is optional, and adds a request. Real students take "
            "the place of generated ones, so nobody counts twice."
        ),
        _("Students"),
        "student,curriculum,classification,course\n51007,Bachelor,01,A\n51007,Bachelor,01,I2\n"
        "51008,Bachelor,02,",
    ),
}


class RowsForm(forms.Form):
    text = forms.CharField(
        label=_("Paste the rows, with their header"),
        widget=forms.Textarea(attrs={"rows": 8, "spellcheck": "false", "wrap": "off"}),
        required=False,
        strip=False,
    )
    file = forms.FileField(label=_("Or choose a file"), required=False, allow_empty_file=True)

    def clean(self) -> None:
        given = [self.cleaned_data.get("text", "").strip(), self.cleaned_data.get("file")]
        if sum(map(bool, given)) != 1:
            raise forms.ValidationError(_("Either paste the rows or choose a file."))


class YearField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.curriculum.code} {obj.code} · {obj.curriculum.name}".removesuffix(" · ")


class HeadCountField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=MOST_STUDENTS, **options)


class CombinationForm(forms.Form):
    first = YearField(None, label=_("First major"), empty_label=_("Choose a classification"))
    second = YearField(None, label=_("Second major"), empty_label=_("Choose a classification"))
    students = HeadCountField(label=_("Students"))

    def __init__(self, user: Visitor, term: Term, *args: Any) -> None:
        super().__init__(*args)
        years = Classification.objects.filter(curriculum__term=term).select_related("curriculum")
        for name in ("first", "second"):
            field: Any = self.fields[name]
            field.queryset = editable(user, years).order_by("curriculum__code", "position")


class GenerateForm(forms.ModelForm):
    class Meta:
        model = EnrollJob
        fields = ["everything", "algorithm", "seed"]

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for field in self.fields.values():
            field.required = False

    @property
    def options(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value}


class ImportanceForm(forms.ModelForm):
    class Meta:
        model = Term
        fields = ["optional_importance"]
        widgets = {"optional_importance": forms.NumberInput({"min": 0, "max": 0.99, "step": "any"})}
        help_texts = {"optional_importance": _("Other conflicts weigh 1.")}
