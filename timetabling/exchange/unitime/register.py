"""A term's rows of one kind, found and written by what UniTime calls them."""

from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from django.db.models import Model
from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from timetabling.models import Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH, TermItem

Item = TypeVar("Item", bound=TermItem)
Row = TypeVar("Row", bound=Model)


def fitting(element: Element, text: str, longest: int = CODE_LENGTH) -> str:
    if len(text) > longest:
        cause = _("The name %r… is too long") % text[:40]
        raise xml.fail(element, cause, _("Shorten it to %d characters.") % longest)
    return text


def store(row: Row, **fields: Any) -> Row:
    """Save the row if it is new, or if these values change it."""
    changed = [name for name, value in fields.items() if getattr(row, name) != value]
    for name in changed:
        setattr(row, name, fields[name])
    if row.pk is None or changed:
        row.save(update_fields=changed if row.pk else None)
    return row


def loose(text: str) -> str:
    return " ".join(text.casefold().split())


class Register(Generic[Item]):
    def __init__(self, model: type[Item], term: Term, external_ids: dict[str, dict[str, int]]):
        self._model, self._term = model, term
        self._external = external_ids.setdefault(model.__name__, {})
        self.by_id = {row.pk: row for row in model._default_manager.filter(term=term)}
        self.by_code = {row.code: row for row in self.by_id.values()}
        self._by_words = {loose(row.name): row for row in self.by_id.values() if row.name}
        self._by_words |= {loose(code): row for code, row in self.by_code.items()}
        self.written: set[int] = set()

    def find(self, name: str = "", external: str = "") -> Item | None:
        """An external id comes first, and may be a name too."""
        exported = self.by_code.get(external)
        if exported and loose(exported.name) == loose(name) != "":
            return exported
        return self._with_id(external) or self._named(name) or self._named(external)

    def put(self, element: Element, code: str, external: str = "", **fields: Any) -> Item:
        """Create or update the row. A known external id under a new code renames its row."""
        row = self.by_code.get(fitting(element, code))
        if row is None and (known := self._with_id(external)) and known.pk not in self.written:
            row = known
            del self.by_code[row.code]
        if "name" in fields:
            fitting(element, fields["name"], NAME_LENGTH)
        row = store(row or self._model(term=self._term), code=code, **fields)
        self.by_id[row.pk] = self.by_code[code] = self._by_words[loose(code)] = row
        self._by_words.setdefault(loose(row.name), row)
        self.written.add(row.pk)
        self.identify(row, external)
        return row

    def identify(self, row: Item, external: str) -> None:
        if external:
            self._external[external] = row.pk

    def forget(self, ids: Iterable[int]) -> None:
        """For rows that have been deleted."""
        for pk in ids:
            del self.by_code[self.by_id.pop(pk).code]

    def _with_id(self, external: str) -> Item | None:
        return self.by_id.get(self._external.get(external))

    def _named(self, name: str) -> Item | None:
        row = name and (self.by_code.get(name) or self._by_words.get(loose(name)))
        return row if row and row.pk in self.by_id else None
