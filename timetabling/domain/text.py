"""Searching and sorting names as people expect."""

import re
import unicodedata

_DIGITS = re.compile(r"(\d+)")


def fold(text: str) -> str:
    """Drop case and accents, so that "dvorak" finds Dvořák on any database."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural_order(name: str) -> str:
    """A sort key that puts Room 9 before Room 10."""
    parts = _DIGITS.split(fold(name))
    parts[1::2] = [digits.zfill(20) for digits in parts[1::2]]
    return "".join(parts)


def has_words(text: str, query: str) -> bool:
    folded = fold(text)
    return all(word in folded for word in fold(query).split())
