"""A term's history: who changed what, and when. Every verb that writes reports here."""

from collections.abc import Iterable

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Model, QuerySet

from timetabling.models import Edit, Term

Author = User | AnonymousUser | None  # None is the command line
Change = tuple[str, str, str]  # what, before, after


def record(
    term: Term,
    user: Author,
    action: str,
    row: Model | None = None,
    *,
    label: str = "",
    changes: Iterable[Change] = (),
) -> Edit:
    """Call it before deleting a row, which loses its id."""
    edit = describe_edit(term, user, action, row, label=label, changes=changes)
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
