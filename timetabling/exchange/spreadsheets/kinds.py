"""The kinds of value that a cell can hold, each to text and back."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, ClassVar
from unicodedata import normalize

from solver import InputError
from solver.tables import number, whole_number
from solver.tables.rows import STRAIGHT_QUOTES
from timetabling.models.base import NAME_LENGTH

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

Entry = dict[str, Any]
GONE = object()  # in place of a reference to a row that is removed
LARGEST = 999_999_999


def loose(text: str) -> str:
    """Without what typing changes: case, spacing, quotes and a number's leading zeros."""
    text = " ".join(normalize("NFKC", text).casefold().translate(STRAIGHT_QUOTES).split())
    return text.lstrip("0") or "0" if text.isdigit() else text.replace(" /", "/").replace("/ ", "/")


def quoted(text: str) -> str:
    return f"“{text[:60]}{'…' if text[60:] else ''}”"


def suggest(text: str, known: Iterable[str], otherwise: str) -> str:
    spellings = {loose(one): one for one in known}
    close = get_close_matches(loose(text[:NAME_LENGTH]), spellings, 1)
    return f"Did you mean {quoted(spellings[close[0]])}?" if close else otherwise


class Kind:
    """`within` is the field of the row that a reference is looked up in."""

    empty: ClassVar[Any] = None
    cell_type: ClassVar[str] = "text"
    within: str = ""

    def read(self, text: str, book: "Book", scope: int | None = None) -> Any:
        raise NotImplementedError

    def write(self, value: Any, book: "Book") -> str:
        return str(value)

    def fill(self, book: "Book", scope: int | None) -> Any:
        """What an empty cell stands for, where that depends on other rows."""
        return None

    def accepts(self, text: str, book: "Book") -> bool:
        try:
            self.read(text, book)
        except InputError:
            return False
        return True

    def essence(self, value: Any) -> Hashable:
        """The same for two values that a sheet cannot tell apart."""
        return value

    def surviving(self, value: Any, book: "Book") -> Any:
        """The value without the rows that are removed, or GONE."""
        return value


@dataclass(frozen=True)
class Text(Kind):
    empty = ""
    longest: int = NAME_LENGTH

    def read(self, text: str, book: "Book", scope: int | None = None) -> str:
        if len(text) > self.longest or "\0" in text:
            remedy = f"Use up to {self.longest} ordinary characters."
            raise InputError(f"{quoted(text)} cannot be stored", remedy)
        if re.fullmatch(r"\d[.,]\d+E\+\d\d", text):
            remedy = "Format the column as text, and enter its digits again."
            raise InputError(f"A spreadsheet has shortened a long number to {text}", remedy)
        return text

    def essence(self, value: str) -> str:
        return normalize("NFC", value.replace("\r\n", "\n").replace("\xa0", " ").strip())


@dataclass(frozen=True)
class Whole(Kind):
    cell_type = "number"
    least: int = 0
    most: int = LARGEST

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        value = whole_number(text)
        if value is None or not self.least <= value <= self.most:
            bounds = "or more" if self.most == LARGEST else f"to {self.most:,}"
            remedy = f"Write a whole number of {self.least} {bounds}, in digits only."
            raise InputError(f"{quoted(text)} cannot be used here", remedy)
        return value


@dataclass(frozen=True)
class Decimal(Kind):
    cell_type = "number"
    least: float = 0
    most: float = LARGEST

    def read(self, text: str, book: "Book", scope: int | None = None) -> float:
        sign, digits = (-1, text[1:]) if text[0] in "-\N{MINUS SIGN}" else (1, text.lstrip("+"))
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not book.has_decimal_commas:
            remedy = f"Write {text.replace(',', '')} or {text.replace(',', '.')}."
            raise InputError(f"The comma in {text} can be read in two ways", remedy)
        value = number(digits.removesuffix("%"))
        if value is None:
            raise InputError(f"{quoted(text)} is not a number", "Write one such as 2 or 0.5.")
        result = float(sign * value / (100 if text.endswith("%") else 1))
        if not self.least <= result <= self.most:
            remedy = f"Use {self.least:,} to {self.most:,}."
            raise InputError(f"{quoted(text)} is out of range", remedy)
        return result

    def write(self, value: float, book: "Book") -> str:
        return f"{value:.15g}"  # a spreadsheet keeps no more digits

    def essence(self, value: float | None) -> float | None:
        return value and float(f"{value:.15g}")


class Percentage(Decimal):
    cell_type = "text"

    def read(self, text: str, book: "Book", scope: int | None = None) -> float:
        value = super().read(text.removesuffix("%") or text, book)
        if not text.endswith("%") and 0 < value < 5:
            cause = f"{text} may be {text}% or {100 * value:g}%"
            raise InputError(cause, "Write the percentage with its sign.")
        return value

    def write(self, value: float, book: "Book") -> str:
        return f"{super().write(value, book)}%"


@dataclass(frozen=True)
class Choice(Kind):
    """A value is written as the first of its words."""

    words: Mapping[str, Any]

    @property
    def offered(self) -> list[str]:
        return list(dict.fromkeys(map(self._word, self.words.values())))

    def read(self, text: str, book: "Book", scope: int | None = None) -> Any:
        if (word := loose(text.replace("_", " "))) not in self.words:
            remedy = suggest(text, self.offered, f"Write one of: {', '.join(self.offered)}.")
            raise InputError(f"{quoted(text)} is not one of the choices", remedy)
        return self.words[word]

    def write(self, value: Any, book: "Book") -> str:
        return self._word(value)

    def _word(self, value: Any) -> str:
        return next((word for word, meaning in self.words.items() if meaning == value), "")


FLAG = Choice(
    dict.fromkeys(("yes", "y", "true", "1", "x"), True)
    | dict.fromkeys(("no", "n", "false", "0"), False)
)


@dataclass(frozen=True)
class Many(Kind):
    """A list. An item that holds a separator is put in quotes."""

    empty = ()
    kind: Kind
    ordered: bool = False
    commas: bool = True  # whether they separate even items that are not known yet

    def read(self, text: str, book: "Book", scope: int | None = None) -> tuple[Any, ...]:
        items: list[str] = []
        for in_quotes, bare in re.findall(r'\s*"((?:[^"]|"")*)"\s*(?![^;|\n])|([^;|\n]+)', text):
            items += [in_quotes.replace('""', '"')] if in_quotes else self._parts(bare, book)
        values, errors = [], []
        for item in filter(None, items):
            try:
                values.append(self.kind.read(item, book))
            except InputError as error:
                errors.append(error)
        if errors:
            raise ExceptionGroup("", errors)
        return tuple(dict.fromkeys(values))

    def _parts(self, text: str, book: "Book") -> list[str]:
        text = text.strip()
        if "," not in text or self.kind.accepts(text, book):
            return [text]
        parts = list(filter(None, map(str.strip, text.split(","))))
        return parts if self.commas or all(self.kind.accepts(p, book) for p in parts) else [text]

    def write(self, value: Iterable[Any], book: "Book") -> str:
        items = (self.kind.write(item, book) for item in value)
        return "; ".join(
            '"' + item.replace('"', '""') + '"' if re.search(r'^"|[;|\n]', item) else item
            for item in items
        )

    def essence(self, value: Iterable[Any]) -> Hashable:
        items = map(self.kind.essence, value)
        return tuple(dict.fromkeys(items)) if self.ordered else frozenset(items)

    def surviving(self, value: Iterable[Any], book: "Book") -> Any:
        left = [item for item in value if self.kind.surviving(item, book) is not GONE]
        return value if left == list(value) else tuple(left)
