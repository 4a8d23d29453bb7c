"""Numbers as people write them."""

import re
from fractions import Fraction
from unicodedata import normalize

_NUMBER = re.compile(r"(\d{1,9}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?\d?\d)?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,.' ]\d{3})+", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}([,.' ])\d{3}(?:\2\d{3})*)(?!\2)[.,](\d+)", re.ASCII)


def number(text: str) -> Fraction | None:
    """A number of 0 or more, with a decimal point or comma."""
    plain = normalize("NFKC", text).strip()
    if grouped := _GROUPED.fullmatch(plain):
        plain = f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}"
    plain = plain.replace(",", ".")
    return Fraction(plain) if _NUMBER.fullmatch(plain) else None


def whole_number(text: str) -> int | None:
    """A count. `1,200` and `1.200` are thousands, as a count has no fraction; `1.000` is either."""
    text = " ".join(text.split())
    if _THOUSANDS.fullmatch(text):
        is_unclear = re.fullmatch(r"\d+[.,]000", text)
        return None if is_unclear else whole_number(re.sub(r"\D", "", text))
    value = number(text)
    return int(value) if value is not None and value.denominator == 1 else None
