"""Searching and sorting names as people expect."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import repeat

_DIGITS = re.compile(r"(\d+)")


def fold(text: str) -> str:
    """Drop case and accents, so that "dvorak" finds Dvořák on any database."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural_order(name: str) -> str:
    """A sort key that puts Room 9 before Room 10."""
    return _padded(fold(name))


def natural_orders(names: Sequence[str]) -> list[str]:
    """`natural_order` of each, in a single pass: much quicker for many."""
    keys = _padded("\0".join(map(fold, names))).split("\0")
    return keys if len(keys) == len(names) else list(map(natural_order, names))


def _padded(text: str) -> str:
    parts = _DIGITS.split(text)
    parts[1::2] = map(str.zfill, parts[1::2], repeat(20))
    return "".join(parts)


def has_words(text: str, query: str) -> bool:
    folded = fold(text)
    return all(word in folded for word in fold(query).split())
