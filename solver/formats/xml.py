"""Safe XML parsing, and attributes read with errors that name the line."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias, TypeVar

from lxml import etree

from solver.errors import InputError
from solver.model.time import SLOTS_PER_DAY

Element: TypeAlias = etree._Element
T = TypeVar("T")
LARGEST_NUMBER = 10**9
DEEPEST_NESTING = 256  # libxml2 refuses more
MOST_PARTS = 20_000_000  # tags and attributes, which take up to 250 bytes each in a tree
_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")


def count_parts(text: str) -> int:
    """At least the tags, attributes and references, by the character that each must have."""
    return sum(map(text.count, "<=&"))


def check_parts(count: int) -> None:
    if count > MOST_PARTS:
        cause = f"The XML has more than {MOST_PARTS:,} tags and attributes"
        raise InputError(cause, "Import it in parts, or split the problem.")


def parse(text: str) -> Element:
    """Never fetches a DTD and never expands an entity."""
    if "<!ENTITY" in text:
        raise InputError("The file declares XML entities", "Remove the <!ENTITY> declarations.")
    for word in ("<!ATTLIST", "<!ELEMENT"):  # these would make parts that are not counted
        if word in text:
            raise InputError("The file has a DTD of its own", f"Remove the {word}> declarations.")
    check_parts(count_parts(text))
    # The encoding is fixed, or a declaration could name one that disguises an entity.
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, load_dtd=False
    )
    body = _DECLARATION.sub(r"\1", text)
    try:
        root = etree.fromstring(body.encode(), parser)
    except etree.XMLSyntaxError as error:
        line = error.lineno or 1
        opened = re.search(r"<(\w+)", re.sub(r"(?s)<!--.*?(-->|\Z)", "", body[:50_000]))
        closed = opened and re.search(rf"</{opened[1]}>\s*\Z", body[-200:])
        if "Excessive depth" in (error.msg or ""):
            cause = f"The XML is nested more than {DEEPEST_NESTING} levels deep"
            remedy = "Close the elements above this line, or export the file again."
        elif line >= body.rstrip().count("\n") and not closed:
            cause, remedy = "The file is cut short", "Export or copy it again, whole."
        else:
            detail = re.sub(r", line \d+.*", "", error.msg or "", flags=re.S)
            cause, remedy = f"The XML is not well formed ({detail})", "Correct that line."
        raise InputError(cause, remedy, line=line) from None
    if root.tag.startswith("{"):  # a default namespace that some editor added
        for element in root.iter(etree.Element):
            element.tag = etree.QName(element).localname
    return root


def serialise(root: Element, doctype: str | None = None) -> bytes:
    etree.indent(root)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", doctype=doctype) + b"\n"


def add(parent: Element, tag: str, attributes: Mapping[str, object] | None = None) -> Element:
    """Append an element; attributes that are None are left out."""
    return etree.SubElement(parent, tag, stringify(attributes or {}))


def stringify(attributes: Mapping[str, object]) -> dict[str, str]:
    return {name: _text(value) for name, value in attributes.items() if value is not None}


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", " ", str(value))


def fail(element: Element, cause: str, remedy: str) -> InputError:
    return InputError(cause, remedy, line=element.sourceline)


def text(element: Element, name: str) -> str:
    value = element.get(name, "").strip()
    if not value:
        raise fail(element, f"<{element.tag}> has no {name}", f"Add the {name} attribute.")
    return value


def flag(element: Element, name: str, default: bool = False) -> bool:
    value = element.get(name, "").strip().lower()
    if value not in ("", "true", "false", "1", "0"):
        raise fail(element, f'<{element.tag}> has {name}="{value}"', 'Use "true" or "false".')
    return value in ("true", "1") if value else default


def number(element: Element, name: str, default: float | None = None) -> float:
    if default is not None and element.get(name) is None:
        return default
    raw = text(element, name)
    try:
        value = float(raw)
    except ValueError:
        value = math.nan
    if not abs(value) <= LARGEST_NUMBER:
        raise fail(element, f'<{element.tag}> has {name}="{raw}"', "Use a number.")
    return int(value) if value.is_integer() else value


def whole(
    element: Element,
    name: str,
    default: int | None = None,
    within: tuple[int, int] = (0, LARGEST_NUMBER),
) -> int:
    value = number(element, name, default)
    if value % 1 or not within[0] <= value <= within[1]:
        upper = "up" if within[1] == LARGEST_NUMBER else f"to {within[1]}"
        remedy = f"Use a whole number from {within[0]} {upper}."
        raise fail(element, f'<{element.tag}> has {name}="{value}"', remedy)
    return int(value)


def start_and_length(element: Element) -> tuple[int, int]:
    start = whole(element, "start", within=(0, SLOTS_PER_DAY - 1))
    return start, whole(element, "length", within=(0, SLOTS_PER_DAY))


def bitmask(element: Element, name: str, length: int | None = None) -> int:
    """Read a string of 0 and 1 whose first character is bit 0."""
    value = text(element, name)
    if value.strip("01") or len(value) != (length or len(value)):
        remedy = f"Use {length or 'only'} digits, each 0 or 1."
        raise fail(element, f'<{element.tag}> has {name}="{value[:40]}"', remedy)
    return int(value[::-1], 2)


def bitstring(mask: int, length: int) -> str:
    return format(mask, f"0{length}b")[::-1]


def index_by_id(elements: Iterable[Element]) -> dict[str, int]:
    index: dict[str, int] = {}
    for element in elements:
        key = text(element, "id")
        if key in index:
            raise fail(element, f"Two <{element.tag}> have the id {key}", "Give each its own.")
        index[key] = len(index)
    return index


def lookup(element: Element, name: str, known: Mapping[str, T], noun: str) -> T:
    key = text(element, name)
    if key not in known:
        raise fail(element, f"There is no {noun} {key}", f"Correct the id, or add that {noun}.")
    return known[key]
