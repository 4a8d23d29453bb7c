"""Cells that name a row of another sheet, by its code or its name."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from solver import InputError
from timetabling.exchange.spreadsheets.index import Index
from timetabling.exchange.spreadsheets.kinds import GONE, Kind, Text, loose, quoted
from timetabling.models.base import CODE_LENGTH

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book


class AlreadyReported(InputError):
    """The cell depends on something that has its own error."""


@dataclass(frozen=True)
class Ref(Kind):
    table: str
    within: str = ""
    adds: bool = False  # naming a row creates it, where its own sheet lists none
    usual: str = ""  # the code that an empty cell creates; of one listed row, it means that one
    detaches: bool = False  # the cell is emptied when the row is removed, and its own row stays

    def index(self, book: "Book") -> Index:
        return book.index(self.table)

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        if self.within and scope is None:
            cause = f"{quoted(text)} belongs to nothing"
            raise InputError(cause, "Fill in the course or curriculum too.")
        if (pk := self.index(book).find(text, scope)) is not None:
            return pk
        if self.table in book.unreadable:
            raise AlreadyReported("")
        if self.adds and book.may_add(self.table, scope):
            return book.add(self.table, Text(CODE_LENGTH).read(text, book), scope)
        sheet = book.sheets[self.table]
        remedy = f"Correct it, or add it to the sheet {sheet.title}."
        cause = f"There is no {sheet.noun} {quoted(text)}" + (" there" if self.within else "")
        raise InputError(cause, book.suggest(text, [self.index(book)], scope, remedy))

    def fill(self, book: "Book", scope: int | None) -> int | None:
        if not self.usual or scope is None:
            return None
        if book.may_add(self.table, scope):
            former = book.former.index(self.table).in_scope[scope]
            return self.read(former[0]["code"] if len(former) == 1 else self.usual, book, scope)
        only, *others = self.index(book).in_scope[scope]
        if others:
            codes = " or ".join(entry["code"] for entry in (only, *others[:4]))
            cause = f"The course has more than one {book.sheets[self.table].noun}"
            raise InputError(cause, f"Write {codes}.")
        return only["id"]

    def accepts(self, text: str, book: "Book") -> bool:
        return bool(self.index(book).matches(text))

    def write(self, value: int, book: "Book") -> str:
        index = self.index(book)
        code, name = index.by_id[value]["code"], index.by_id[value]["name"].strip()
        by_name = book.sheets[self.table].by_name and name and index.matches(name) == {value}
        return name if by_name else code

    def surviving(self, value: int | None, book: "Book") -> Any:
        if value is None or value in book.index(self.table).by_id:
            return value
        return None if self.detaches else GONE


class SubpartPath(Ref):
    """A subpart outside its course's own rows: MAT101 / Lecture."""

    def index(self, book: "Book") -> Index:
        return book.subpart_paths


@dataclass(frozen=True)
class Either(Kind):
    """A row of one of several sheets, as the record's field for it and its id.

    All but the first kind are written with their noun, as in `instructor: Ada Novak`. The noun
    can be left out where only one row fits.
    """

    options: Mapping[str, Ref]

    def _split(self, text: str, book: "Book") -> tuple[dict[str, Ref], str]:
        noun, _, rest = text.partition(":")
        for field, ref in self.options.items():
            if rest.strip() and loose(noun) == book.sheets[ref.table].noun:
                return {field: ref}, rest.strip()
        fitting = {field: ref for field, ref in self.options.items() if ref.accepts(text, book)}
        first = next(iter(self.options))
        return {first: fitting[first]} if first in fitting else fitting, text

    def read(self, text: str, book: "Book", scope: int | None = None) -> tuple[str, int]:
        fitting, text = self._split(text, book)
        if len(fitting) == 1:
            ((field, ref),) = fitting.items()
            return field, ref.read(text, book)
        refs = (fitting or self.options).values()
        nouns = [book.sheets[ref.table].noun for ref in refs]
        if fitting:
            remedy = f"Write {' or '.join(quoted(f'{noun}: {text}') for noun in nouns)}."
            raise InputError(f"{quoted(text)} fits several rows", remedy)
        if any(ref.table in book.unreadable for ref in refs):
            raise AlreadyReported("")
        remedy = book.suggest(text, [ref.index(book) for ref in refs], None, "Correct it.")
        raise InputError(f"There is no {' or '.join(nouns)} {quoted(text)}", remedy)

    def accepts(self, text: str, book: "Book") -> bool:
        fitting, text = self._split(text, book)
        return any(ref.accepts(text, book) for ref in fitting.values())

    def write(self, value: tuple[str, int], book: "Book") -> str:
        ref = self.options[value[0]]
        text = ref.write(value[1], book)
        is_plain = value[0] == next(iter(self.options)) and ":" not in text
        return text if is_plain else f"{book.sheets[ref.table].noun}: {text}"

    def surviving(self, value: tuple[str, int], book: "Book") -> Any:
        return GONE if self.options[value[0]].surviving(value[1], book) is GONE else value

    def chosen(self, fields: Mapping[str, Any]) -> tuple[str, int]:
        return next((field, fields[field]) for field in self.options if fields[field] is not None)
