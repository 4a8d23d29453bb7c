"""A term's history: who changed what, and when. Every verb that writes reports here."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.apps import apps
from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _

from timetabling.models import Edit, Term

Author = User | AnonymousUser | None  # None is the command line
Change = tuple[str, str, str]  # what, before, after
# Where planners' words differ from the model's.
KINDS = {
    "": (_("whole term"), _("whole terms")),
    "curriculum": (_("curriculum"), _("curricula")),
    "combination": (_("double major"), _("double majors")),
    "distributionrule": (_("rule"), _("rules")),
    "expectedstudent": (_("forecast student"), _("forecast students")),
    "registration": (_("registered student"), _("registered students")),
    "offering": (_("course"), _("courses")),
    "timetable": (_("version"), _("versions")),
}


def record(
    term: Term,
    user: Author,
    action: str,
    row: Model | None = None,
    *,
    label: str = "",
    changes: Iterable[Change] = (),
    rescores: bool = True,
) -> Edit:
    """Call it before deleting a row, which loses its id.

    Saved versions are scored again when next opened, unless `rescores` says that none can differ.
    """
    edit = describe_edit(term, user, action, row, label=label, changes=changes)
    edit.rescores = rescores
    edit.save()
    return edit


def describe_edit(
    term: Term,
    user: Author,
    action: str,
    row: Model | None = None,
    *,
    label: str = "",
    changes: Iterable[Change] = (),
) -> Edit:
    """An unsaved entry, for those who write many at once."""
    account = user if isinstance(user, User) else None
    return Edit(
        term=term,
        user=account,
        author=account.get_username() if account else "",
        action=Edit.Action(action),
        kind=kind_of(type(row)) if row else "",
        row_id=row.pk if row else None,
        label=str(label or row or ""),
        changes=[[str(text) for text in change] for change in changes],
    )


def kind_of(model: type[Model]) -> str:
    return model.__name__.lower()


def history_of(row: Model) -> QuerySet[Edit]:
    return Edit.objects.filter(kind=kind_of(type(row)), row_id=row.pk)


def kind_words(kind: str, *, plural: bool = False) -> str:
    if kind in KINDS:
        return str(KINDS[kind][plural])
    model = apps.all_models["timetabling"].get(kind)
    if model is None:
        return kind
    return str(model._meta.verbose_name_plural if plural else model._meta.verbose_name)


def find_edits(term: Term, query: Mapping[str, Any]) -> QuerySet[Edit]:
    """`query` may hold `q`, `author`, `action`, `kind` and `row`."""
    columns = {"author": "author", "action": "action", "kind": "kind", "row": "row_id"}
    edits = term.edits.filter(**{columns[key]: query[key] for key in columns if query.get(key)})
    for word in query.get("q", "").split()[:20]:
        edits = edits.filter(label__icontains=word)
    return edits
